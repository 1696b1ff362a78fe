"""Case finding in a made-up county of twelve boards, where what each practice should record is known."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

from prevalence.errors import InputError
from support import warnings, write_study
from village import changed
from warehouse import Warehouse

BANDS, RATES = ["0-15", "16-44", "45-64", "65+"], np.array([0.01, 0.04, 0.15, 0.4])
GROUPS = ["HYP", "AF", "CHD", "HF", "PAD", "CAN"]
SETTINGS = {
    "areas": {"level": "practice", "country": {"code": "ALL", "name": "Everywhere"}},
    "inputs": {
        "population": {"file": "people.csv", "area": "practice", "sex": "sex", "age": "age", "people": "n"},
        "hierarchy": {"file": "areas.csv", "area": "practice", "parents": {x: {"code": x} for x in ("pcn", "board")}},
        "registers": {"file": "qof_*", "area": "practice", "group": "group", "cases": "n", "list_size": "list"}
        | {"stack": True},
        "tables": {"wealth": {"file": "areas.csv", "area": "practice", "geography": "area"}},
    },
    "factors": {
        "sex": {"levels": ["female", "male"]},
        "age_band": {"levels": ["16_44", "45_64", "65_plus"]},
        "wealth": {"local": {"table": "wealth", "score": "score"}, "levels": ["rich", "middling", "poor"]},
    },
    # The model knows nothing of wealth.
    "conditions": {group.lower(): {"qof_group": group} for group in GROUPS}
    | {
        "hyp": {
            "qof_group": "HYP",
            "published": {
                "source": "made up",
                "rates": {"per": 1, "values": {"all": dict(zip(BANDS[1:], RATES[1:].tolist(), strict=True))}},
            },
        }
    },
}


class County:
    def __init__(self, size=240):
        self.random, numbers = np.random.default_rng(0), np.arange(size)
        self.areas = pd.DataFrame({"pcn": numbers % 48, "board": numbers % 12}).map("A{}".format)
        self.areas = self.areas.set_axis([f"P{n:03}" for n in numbers]).rename_axis("practice")
        self.areas["score"] = self.random.uniform(-1, 1, size)
        mixes = np.exp(np.outer(self.random.normal(0, 0.2, size), np.arange(-1, 3))) * [2, 4, 3, 2]
        people = self.random.uniform(2000, 6000, (size, 1)) * mixes / mixes.sum(axis=1, keepdims=True)
        self.people = pd.DataFrame(2 * people.round(), self.areas.index, BANDS)
        self.truth = self.people @ RATES * np.exp(0.4 * self.areas["score"])
        self.years = {"2425": self.registers()}

    def registers(self):
        return pd.DataFrame({x: self.truth * self.random.uniform(0.9, 1.1, len(self.truth)) for x in GROUPS}).round()

    def build(self, folder, **changes):
        path = write_study(folder, changed(SETTINGS, **changes))
        rows = pd.DataFrame(product(["female", "male"], self.areas.index, BANDS), columns=["sex", "practice", "age"])
        rows.assign(n=np.tile(self.people.to_numpy().ravel() / 2, 2)).to_csv(folder / "people.csv", index=False)
        self.areas.to_csv(folder / "areas.csv")
        for year, registers in self.years.items():
            rows = registers.melt(var_name="group", value_name="n", ignore_index=False).dropna().round()
            rows.join(self.people.sum(axis=1).rename("list")).to_csv(folder / f"qof_{year}.csv")
        return Warehouse(path)


def finding(warehouse, condition):
    return warehouse.query(f"from case_finding where condition = '{condition}'").set_index("area_code")


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    """Some practices record half of their cases: P000 in every register, and others in HYP and AF for some years."""
    county = County()
    county.years |= {"2324": 0.8 * county.registers(), "2223": 0.7 * county.registers()}
    county.years["2425"].loc["P000"] /= 2
    for year, last in [("2425", "P008"), ("2324", "P006"), ("2223", "P004")]:
        county.years[year].loc["P001":last, ["HYP", "AF"]] /= 2
    for year in ("2324", "2223"):
        county.years[year].loc["P007"], county.years[year].loc["P008"] = 0.8 * county.truth["P007"], np.nan
    return county, county.build(tmp_path_factory.mktemp("county"))


@pytest.mark.parametrize("condition", ["hyp", "af"])
def test_the_usual_register_is_the_true_one_and_the_signal_is_fair(planted, condition):
    county, rows = planted[0], finding(planted[1], condition).sort_index()
    is_low = rows["signal"].str.endswith("low")
    assert np.mean(np.log(rows["fitted_register"] / county.truth) ** 2) < 0.025**2
    assert is_low[:9].all()
    assert is_low[9:].mean() < 0.025
    assert abs(rows["z_score"].corr(county.areas["score"], "spearman")) < 0.1


def test_the_gap_keeps_what_the_usual_register_takes_up(planted):
    rows = finding(planted[1], "hyp")
    assert rows["gap"].tolist() == pytest.approx((rows["expected_cases"] - rows["register"]).tolist())
    assert rows["detection_ratio"].corr(planted[0].areas["score"]) > 0.8


@pytest.mark.parametrize("condition", ["hyp", "af"])
def test_the_people_to_find_fit_the_other_figures_and_the_clearest_come_first(planted, condition):
    rows = finding(planted[1], condition)
    size = (rows["signal"].str.endswith("low") & ~rows["is_doubtful"]).sum()
    first, rest = rows[:size], rows[size:]
    most = first[["fitted_register", "expected_cases"]].min(axis=1)

    assert sorted(first.index)[:8] == [f"P00{n}" for n in range(1, 9)]
    assert first["extra_at_upper_quartile"].tolist() == pytest.approx((most - first["register"]).clip(0).tolist())
    assert first["visit_order"].tolist() == [*range(1, size + 1)]
    assert first["z_score"].is_monotonic_increasing
    assert rest[["extra_at_upper_quartile", "visit_order"]].isna().all(axis=None)
    assert condition == "af" or 0 < (first["expected_cases"] < first["fitted_register"]).sum() < 8


def test_a_practice_that_is_low_across_the_board_has_one_fault(planted):
    rows = planted[1].query("from case_finding where is_low_across_the_board")
    assert rows[["area_code", "registers_low", "registers_judged"]].values.tolist() == [["P000", 6, 6]] * 6
    assert rows["is_doubtful"].all()
    assert set(rows["register_doubt"]) == {"It is low on 6 of its 6 registers."}
    assert finding(planted[1], "can").loc["P001", "registers_low"] == 2


def test_a_low_signal_says_how_long_it_has_lasted(planted):
    rows = finding(planted[1], "af")[["low_since", "has_lasted"]].astype(object).fillna("")
    assert rows.loc[["P004", "P006", "P007", "P008", "P009"]].values.tolist() == [
        ["2022-23", True],
        ["2023-24", False],
        ["2024-25", False],
        ["2024-25", ""],
        ["", ""],
    ]


def test_a_register_with_no_model_has_a_history_and_no_estimate(planted):
    county, warehouse = planted
    history = warehouse.query("from qof_history where condition = 'af' and area_level = 'country' order by period")
    assert history["register"].tolist() == [county.years[year]["AF"].round().sum() for year in sorted(county.years)]
    for table in ("prevalence_estimates", "qof_comparison", "qof_agreement", "register_ratios_by_age"):
        assert set(warehouse.query(f"from {table}")["condition"]) == {"hyp"}
    assert finding(warehouse, "af")[["expected_cases", "gap", "detection_ratio"]].isna().all(axis=None)
    assert warehouse.query("from conditions where has_model")["condition"].tolist() == ["hyp"]
    assert warehouse.failing_tests() == []


def test_the_fit_says_how_far_it_can_be_trusted(planted):
    fit, rows = planted[1].query("from register_fits where condition = 'can'").iloc[0], finding(planted[1], "can")
    signs = [
        np.sign(np.subtract.outer(*[(rows[x] / rows["list_size"]).values] * 2)) for x in ("register", "fitted_register")
    ]
    assert fit["held_out_tau"] == pytest.approx(np.sum(signs[0] * signs[1]) / (240 * 239))
    # Four fifths of the practices lie within 8% of the truth, which is 1.28 deviations, and chance is about 3%.
    assert fit["spread"] == pytest.approx(np.sqrt((0.08 / 1.28) ** 2 - 0.03**2), abs=0.008)
    assert fit[["held_out_level", "allows_for"]].tolist() == ["board", "age_band, sex, wealth"]


def test_a_boards_own_habit_of_coding_does_not_set_its_standard(tmp_path):
    county = County()
    before, own = finding(county.build(tmp_path / "a"), "af"), county.areas.index[county.areas["board"] == "A3"]
    county.years["2425"].loc[own] *= 0.6
    after = finding(county.build(tmp_path / "b"), "af")
    assert after["fitted_register"][own].tolist() == pytest.approx(before["fitted_register"][own].tolist(), rel=1e-9)
    assert after["signal"][own].str.endswith("low").all()


@pytest.mark.parametrize(("in_the_city", "level"), [(60, "board"), (100, "pcn")])
def test_no_fold_takes_most_of_the_evidence(tmp_path, in_the_city, level):
    county = County()
    county.areas.iloc[:in_the_city, :2] = [[f"N{n % 10}", "CITY"] for n in range(in_the_city)]
    assert set(county.build(tmp_path).query("from register_fits")["held_out_level"]) == {level}


def test_a_register_that_its_people_do_not_explain_has_no_signal(tmp_path):
    county = County()
    county.years["2425"]["AF"] = county.people.sum(axis=1) * county.random.lognormal(-4, 0.6, 240)
    rows = finding(warehouse := county.build(tmp_path), "af")
    assert rows[["signal", "z_score", "funnel_lower_95", "peer_rank", "visit_order"]].isna().all(axis=None)
    assert rows["no_signal_reason"].str.contains("explain too little").all()
    assert set(rows["registers_judged"]) == {5}
    assert "af: no area has a signal" in warnings(warehouse)


def test_practices_that_are_alike_keep_their_signals(tmp_path):
    county = County()
    county.years["2425"]["AF"] = county.people.sum(axis=1) * county.random.uniform(0.09, 0.11, 240)
    county.years["2425"].loc["P007", "AF"] /= 2
    rows = finding(warehouse := county.build(tmp_path), "af")
    assert abs(warehouse.query("from register_fits where condition = 'af'")["held_out_tau"].item()) < 0.2
    assert rows["visit_order"].dropna().to_dict() == {"P007": 1}


@pytest.mark.parametrize("size", [29, 30])
def test_it_takes_thirty_areas(tmp_path, size):
    rows = County(size).build(tmp_path).query("from case_finding")
    assert len(rows) == 6 * size
    assert rows[["signal", "fitted_register"]].isna().eq(size < 30).all(axis=None)
    assert rows["no_signal_reason"].fillna("").str.startswith("It takes 30 areas").eq(size < 30).all()


def test_one_practice_can_lack_a_signal(tmp_path):
    county = County()
    county.areas.loc["P001", "score"] = np.nan
    county.people.loc["P002"], county.years["2425"].loc["P002"] = 2, 0
    reasons = finding(county.build(tmp_path), "af")["no_signal_reason"].dropna()
    assert reasons.str[:19].to_dict() == {"P001": "Too little is known", "P002": "Under 5 cases would"}


def test_a_register_is_of_its_own_ages_and_sex(tmp_path):
    county = County()
    women = county.people[BANDS[2:]] / 2
    county.years["2425"]["AF"] = truth = women @ RATES[2:]
    own = {"qof_group": "AF", "qof_min_age": 45, "qof_sexes": ["female"]}
    rows = finding(warehouse := county.build(tmp_path, conditions__af=own), "af").sort_index()
    assert rows["list_size"].tolist() == pytest.approx(women.sum(axis=1).tolist())
    assert rows["fitted_register"].tolist() == pytest.approx(truth.tolist(), rel=0.02)
    assert warehouse.query("select min_age, sexes from conditions where condition = 'af'").values.tolist() == [
        [45, "female"]
    ]


def test_a_study_needs_no_model(tmp_path):
    warehouse = County().build(tmp_path, conditions__hyp=None)
    assert warehouse.query("from case_finding")["signal"].count() == 5 * 240
    assert warehouse.query("from prevalence_estimates").empty
    assert warehouse.failing_tests() == []


def test_a_factor_can_be_left_out(tmp_path):
    changes = {"factors__wealth__in_usual_register": False, "inputs__tables__wealth__file": "absent.csv"}
    assert set(County().build(tmp_path, **changes).query("from register_fits")["allows_for"]) == {"age_band, sex"}


def test_a_stored_study_that_chose_whether_to_allow_for_age_still_opens(tmp_path, planted):
    ours = planted[0].build(tmp_path, case_finding={"allow_for_age": False})
    pd.testing.assert_frame_equal(finding(ours, "hyp"), finding(planted[1], "hyp"))


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ({"qof_group": "AFIB"}, r'no row has the group "AFIB". Its groups are AF, CAN, CHD, HF, HYP, PAD\. .*\.af\.'),
        ({"qof_group": "AF", "min_age": 45}, 'conditions.af: a register with no model takes no "min_age"'),
        ({"qof_group": "AF", "burden": {"disease": "depression"}}, 'takes no "burden"'),
        ({"qof_group": "AF", "qof_sexes": ["women"]}, "conditions.af.qof_sexes"),
        ({"label": "AF"}, 'or only a "qof_group"'),
    ],
)
def test_a_faulty_register_is_refused(tmp_path, condition, message):
    with pytest.raises(InputError, match=message):
        County(30).build(tmp_path, conditions__af=condition).gate()
