"""What-ifs and attributable fractions, by hand."""

import re

import pytest

from prevalence.errors import InputError
from prevalence.study import load_study
from small_studies import plain
from support import warnings, write_study
from village import OLD, OLD_SMOKER, YOUNG, YOUNG_SMOKER, village

HALF = {"factor": "smoking", "from": ["yes"], "to": "no", "share": 0.5}
# Practice 007 has 300 young adults and 100 old ones, of whom a fifth smoke.
FROM_SMOKING = 60 * (YOUNG_SMOKER - YOUNG) + 20 * (OLD_SMOKER - OLD)
CASES = 300 * YOUNG + 100 * OLD + FROM_SMOKING


def with_moves(folder, *moves, **changes):
    return village(folder, what_ifs={"fewer": {"moves": list(moves)}}, **changes)


def test_halving_smoking_spares_half_of_its_cases(tmp_path):
    warehouse = with_moves(tmp_path, HALF)
    [row] = warehouse.query("from what_if_estimates where area_code = '007'").itertuples()
    assert (row.cases, row.change_in_cases) == pytest.approx((CASES - FROM_SMOKING / 2, -FROM_SMOKING / 2))
    assert row.relative_change == pytest.approx(-FROM_SMOKING / 2 / CASES)
    assert row.label == "50% of those whose smoking is yes were no"
    assert re.fullmatch("This is an association .* some printed odds ratios have none.", row.note)
    [row] = warehouse.query("from attributable_fractions where area_code = '007'").itertuples()
    assert (row.reference_level, row.attributable_fraction) == ("no", pytest.approx(FROM_SMOKING / CASES))


def test_rates_that_set_the_models_level_do_not_undo_it(tmp_path):
    """Editing the input in the same way would change nothing, since the intercepts follow it."""
    study = plain(published_level="stated_rates")
    study.settings["what_ifs"] = {"fewer": {"moves": [HALF]}}
    warehouse = study.warehouse(tmp_path)
    assert warehouse.query("from what_if_estimates")["relative_change"].max() < -0.05


def test_moves_each_take_a_share_of_todays_people(tmp_path):
    warehouse = with_moves(tmp_path, HALF, {"factor": "smoking", "from": "no", "to": "yes", "share": 0.125})
    assert warehouse.query("from what_if_estimates where area_code = '007'")["change_in_cases"].item() == pytest.approx(
        0, abs=1e-7
    )


def test_a_change_has_limits_where_only_the_odds_ratios_do(tmp_path):
    """Rates with no limits leave the country's estimate none, but hardly bear on a change."""
    study = plain(published_level="stated_rates", has_limits=True, what_if="of both factors")
    whole = study.warehouse(tmp_path / "whole").query("from what_if_estimates where area_code = 'ALL'")
    for band, rate in (rates := study.condition["published"]["rates"]["values"]["all"]).items():
        rates[band] = rate[0]
    warehouse = study.warehouse(tmp_path / "partial")
    partial = warehouse.query("from what_if_estimates where area_code = 'ALL'")
    assert warehouse.query("from prevalence_estimates")["model_standard_error"].isna().all()
    assert "taken to be exact" in partial["note"].item()
    widths = [rows.eval("change_upper_95 - change_lower_95").item() for rows in (partial, whole)]
    assert 0.85 * widths[1] < widths[0] < widths[1]


def test_a_factor_that_selection_drops_is_warned_of(tmp_path):
    study = plain(source="fitted")
    study.files["survey"]["smoking"] = ["no", "yes"] * 1500
    study.condition.update(terms=["sex", "age_band"], select={"candidates": ["smoking"], "alpha": 1e-6})
    study.settings |= {"what_ifs": {"fewer": {"moves": [HALF]}}, "groups": ["smoking"]}
    warehouse = study.warehouse(tmp_path)
    assert warehouse.query("from what_if_estimates").empty
    assert len(re.findall("(fewer|smoking): .* no model has their factor", warnings(warehouse))) == 2


@pytest.mark.parametrize(
    ("moves", "message"),
    [
        ([HALF | {"to": "non"}], 'what_ifs.fewer: smoking level: "non" is not declared. Did you mean "no"'),
        ([HALF | {"from": ["ex"]}], 'smoking level: "ex" is not declared'),
        ([HALF | {"share": 50}], "what_ifs.fewer.moves.0.share: .* less than or equal to 1, not 50"),
        ([HALF | {"share": -0.1}], "what_ifs.fewer.moves.0.share"),
        ([HALF, HALF | {"share": 0.6}], 'its moves take 110% of those whose smoking is "yes"'),
        ([HALF | {"to": "yes"}], "to the same level"),
        ([HALF | {"factor": "smokin"}], 'factor: "smokin" is not declared'),
        ([HALF | {"factor": "age_band"}], '"age_band" has tables of its own'),
        ([HALF | {"factor": "drink"}], '"drink" is in no model'),
        ([HALF | {"factor": "sleep"}], 'areas have no shares of their own of "sleep"'),
    ],
)
def test_a_move_that_cannot_be_made_is_refused_before_the_build(tmp_path, moves, message):
    drink = {"local": {"table": "smoking"}, "levels": {"no": {"columns": "never"}, "yes": {"columns": "current"}}}
    with_moves(tmp_path, *moves, factors__drink=drink, factors__sleep={"levels": ["no", "yes"]})
    with pytest.raises(InputError, match=message):
        load_study(tmp_path / "study.yml")


def test_a_shipped_what_if_is_inherited_only_where_it_makes_sense(tmp_path):
    def what_ifs(**changes):
        return list(load_study(write_study(tmp_path, {"extends": "england-current"} | changes)).what_ifs)

    assert what_ifs() == ["fewer_smokers"]
    assert what_ifs(conditions={"copd": None}) == []
    with pytest.raises(InputError, match='"smoking" is in no model'):
        what_ifs(conditions={"copd": None}, what_ifs={"fewer_smokers": {"label": "Mine"}})
