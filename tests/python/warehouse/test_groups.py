"""Prevalence by group, its indices of inequality, and the registers' own gradient."""

import numpy as np
import pandas as pd
import pytest

from prevalence.errors import InputError
from prevalence.study import load_study
from small_studies import plain
from support import write_study
from towns import towns
from village import OLD, OLD_SMOKER, YOUNG, YOUNG_SMOKER, village
from warehouse import Warehouse

# From the worked examples of PHEindicatormethods 2.1.0: children measured and obese by tenth of deprivation, from the
# most deprived, in the National Child Measurement Programme of 2006-07. Then its slope index, on the logit scale.
YEAR_SIX = (
    [34353, 32112, 27715, 25372, 23889, 23260, 23180, 24193, 23609, 24488],
    [7287, 6881, 5656, 4868, 4176, 3876, 3617, 3546, 3314, 2960],
    10.964626,
)
RECEPTION = (
    [36111, 31803, 26681, 24184, 23023, 21506, 22197, 23679, 23271, 23464],
    [4362, 3734, 3032, 2561, 2304, 2024, 1938, 1981, 1856, 1635],
    5.970062,
)


def of_known_groups(folder, people, cases, **changes):
    """A town in which the groups, named from 1, have just these people and cases."""
    levels, odds = np.arange(1, len(people) + 1).astype(str).tolist(), np.divide(cases, np.subtract(people, cases))
    ratios = dict(zip(levels, (odds / odds[0]).tolist(), strict=True))
    settings = {
        "inputs__tables": {"tenths": {"file": "tenths.csv", "area": "area", "level": "tenth", "count": "n"}},
        "factors__tenth": {"local": {"table": "tenths"}, "levels": levels},
        "conditions__ill__published": {
            "source": "x",
            "intercept": float(np.log(odds[0])),
            "odds_ratios": {"tenth": ratios},
        },
        "burden": {"deprivation": {"factor": "tenth", "most": levels[0], "least": levels[-1]}},
        "groups": ["tenth"],
    }
    rows = pd.concat(pd.DataFrame({"area": area, "tenth": levels, "n": people}) for area in ("T1", "T2"))
    return towns(folder, {"tenths": rows}, **settings | changes)


def nations(warehouse):
    return warehouse.query("from inequalities where area_code = 'ALL'").iloc[0]


@pytest.mark.parametrize(("people", "cases", "published"), [YEAR_SIX, RECEPTION])
def test_the_slope_index_is_phes(tmp_path, people, cases, published):
    row = nations(of_known_groups(tmp_path, people, cases))
    assert 100 * row["slope_index"] == pytest.approx(published, abs=5e-7)
    assert row[["from_level", "to_level"]].tolist() == ["10", "1"]


def test_a_steep_gradient_has_a_sane_ratio(tmp_path):
    """A straight line through 1% to 5% would end near zero, and give about 61."""
    row = nations(of_known_groups(tmp_path, [1000] * 5, [50, 35, 24, 16, 10]))
    assert row["relative_index"] == pytest.approx(7.4, abs=0.1)


def test_the_order_of_levels_is_never_guessed(tmp_path):
    unordered = nations(of_known_groups(tmp_path, *YEAR_SIX[:2], burden={}))
    assert (pd.isna(unordered["slope_index"]), "no order" in unordered["note"]) == (True, True)
    as_listed = nations(of_known_groups(tmp_path, *YEAR_SIX[:2], burden={}, factors__tenth__ordered=True))
    assert 100 * as_listed["slope_index"] == pytest.approx(-YEAR_SIX[2])


@pytest.mark.parametrize("few", [0, 1])
def test_an_area_that_lacks_a_group_has_no_index(tmp_path, few):
    warehouse = of_known_groups(tmp_path, [1000] * 3, [50, 30, 10])
    pd.read_csv(path := tmp_path / "tenths.csv").assign(n=[1000, few, 1000] * 2).to_csv(path, index=False)
    assert pd.isna(nations(warehouse)["slope_index"])
    assert "next to nobody" in nations(warehouse)["note"]


def test_a_group_known_by_place_takes_its_own_homes_shares(tmp_path):
    """Practice 007's rich live where nobody smokes, and its poor where 80% do."""
    ratios = {"age_band": {"16_64": 1, "65_plus": 2}, "smoking": {"no": 1, "yes": 3}, "wealth": {"rich": 1, "poor": 1}}
    warehouse = village(
        tmp_path,
        {"smoking": "lsoa,all,never,current,score\nE011,10,10,0,1\nE012,10,2,8,2"},
        factors__wealth={"local": {"table": "smoking", "score": "score"}, "levels": ["rich", "poor"]},
        conditions__cough__published__odds_ratios=ratios,
        groups=["wealth", "smoking"],
    )
    rows = warehouse.query("from prevalence_by_group where area_code = '007'").set_index("level")
    never, smokers = 0.75 * YOUNG + 0.25 * OLD, 0.75 * YOUNG_SMOKER + 0.25 * OLD_SMOKER
    expected = {"rich": never, "poor": 0.2 * never + 0.8 * smokers, "no": never, "yes": smokers}
    assert rows["prevalence"].to_dict() == pytest.approx(expected)
    assert rows["population"].to_dict() == pytest.approx({"rich": 300, "poor": 100, "no": 320, "yes": 80})


def test_inherited_levels_whose_rows_are_taken_are_named(tmp_path):
    fifths = {n: {"labels": [2 * n - 1, 2 * n]} for n in range(1, 6)}
    settings = {"extends": "scotland-open", "factors": {"deprivation": {"levels": fifths}}}
    with pytest.raises(InputError, match=r'take the rows of 6, 7, 8, 9, 10. .* "extends", with "6: null"'):
        load_study(write_study(tmp_path, settings))
    fifths |= dict.fromkeys(range(6, 11))
    study = load_study(write_study(tmp_path, settings | {"burden": {"deprivation": {"least": 5}}}))
    assert dict(study.factors["deprivation"].local_labels) == {str(n): str((n + 1) // 2) for n in range(1, 11)}


def test_the_burden_can_be_by_groups_that_are_cut_afresh(tmp_path):
    study = plain(has_burden=True, groups="of every kind")
    study.settings["burden"]["deprivation"] = {"factor": "wealth_in_4", "most": "1", "least": "4"}
    warehouse = study.warehouse(tmp_path)
    rows = warehouse.query("from burden_by_deprivation where area_code = 'ALL'")
    groups = warehouse.query(
        "from prevalence_by_group where area_code = 'ALL' and factor = 'wealth_in_4' order by level"
    )
    assert rows["level"].tolist() == ["1", "2", "3", "4"]
    assert rows["yld"].tolist() == pytest.approx(0.17584 * groups["cases"])
    assert rows["yld_rate"].iloc[0] > rows["yld_rate"].iloc[-1]


def test_registers_give_an_observed_gradient(tmp_path):
    study = plain(practices=36, groups="of wealth")
    warehouse = study.warehouse(tmp_path)
    homes = study.files["homes"].merge(study.files["lsoas"])
    scores = homes.eval("n * score").groupby(homes["practice"]).sum() / homes.groupby("practice")["n"].sum()
    people = study.people()[scores.sort_values(ascending=False).index]
    fifth = 1 + (5 * (people.cumsum() - people / 2) / people.sum()).astype(int)
    practices = warehouse.query("from qof_comparison where area_level = 'practice'").set_index("area_code")
    totals = practices[["register", "expected_cases"]].groupby(fifth).sum()
    rows = warehouse.query("from register_gradients")
    assert set(rows["area_code"]) == {"ALL"}
    assert rows["detection_ratio"].tolist() == pytest.approx(totals.eval("register / expected_cases").tolist())


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"groups": ["welth"]}, 'groups: factor: "welth" is not declared. Did you mean "wealth"'),
        ({"groups": ["sex"]}, "prevalence_by_age_sex"),
        ({"groups": ["district"]}, 'areas have no shares of their own of "district"'),
        ({"groups": ["wealth", "wealth"]}, "listed twice"),
        ({"groups": [{"factor": "smoking", "parts": 4}]}, 'has no "score" or "rank"'),
        ({"groups": [{"factor": "wealth", "within": "practice"}]}, 'within: "practice" is not declared'),
        ({"areas": {"report_on": {"level": "icb", "codes": "X"}}}, 'areas.report_on.level: "icb" is not declared'),
        ({"areas": {"report_on": {"level": "pcn", "codes": ["N1", "N9"]}}}, 'no pcn has the code "N9".* such as N0'),
    ],
)
def test_what_cannot_be_given_is_refused_at_the_gate_or_before(tmp_path, changes, message):
    study = plain()
    study.settings |= changes | {"areas": study.settings["areas"] | changes.get("areas", {})}
    with pytest.raises(InputError, match=message):
        study.warehouse(tmp_path).gate()


def test_batches_shrink_where_each_stratum_has_blocks_of_its_own():
    """Nine groups of 3,000 counties, with two blocks in each of 26 strata, do not fit in memory together."""

    def batches(blocks):
        warehouse = Warehouse()
        warehouse.put("base_areas", pd.DataFrame({"area_code": np.arange(3000).astype(str)}))
        warehouse.put("risk_cells", pd.DataFrame({"model_id": 1, "block_id": range(blocks), "kind": "factors"}))
        warehouse.put("variant_models", pd.DataFrame({"model_id": 1, "periods_with_limits": [[1, -1]] * 9}))
        return len(warehouse.query("from variant_batches"))

    assert (batches(3), batches(53)) == (1, 7)
