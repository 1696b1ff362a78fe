"""What-ifs, groups, ranks and a release for one area, with all the other settings drawn at random."""

import os

import numpy as np
import pandas as pd
import pytest

from brute_force import FACTORS, BruteForce
from known_gradient import slope_and_ratio
from prevalence.release.narrowing import as_released
from prevalence.warehouse import Run
from small_builds import Builds
from small_studies import draw, plain

SEEDS = range(*map(int, os.environ.get("PREVALENCE_STUDIES", "16").split(":")))
ASKING = {"what_if": "of both factors", "groups": "of every kind"}


def assert_equal(published, expected):
    assert published.to_dict() == pytest.approx(expected[published.index].to_dict(), rel=1e-9, abs=1e-7, nan_ok=True)


def what_ifs_are_sums_over_cells(study, built):
    if "what_ifs" not in study.settings:
        return False
    brute, today = BruteForce(study, built), built.query("from prevalence_estimates").set_index("area_key")["cases"]
    rows = built.query("from what_if_estimates").set_index("area_key")
    expected = brute.cases_if(study.settings["what_ifs"]["better"]["moves"])
    assert set(rows.index) == set(today.index)
    assert_equal(rows["cases"], expected)
    assert_equal(rows["change_in_cases"], expected - today)
    fractions = built.query("from attributable_fractions").set_index("area_key").groupby("factor")
    assert set(fractions.groups) == ({"wealth"} if "proxy" in study.condition else set(FACTORS))
    for factor, own in fractions:
        everyone = {"factor": factor, "from": FACTORS[factor], "to": FACTORS[factor][0], "share": 1}
        assert_equal(own["attributable_cases"], today - brute.cases_if([everyone]))
    return True


def groups_are_sums_over_cells(study, built):
    least, brute = study.settings["thresholds"].get("withhold_below", 0), BruteForce(study, built)
    shown = set(built.query("from prevalence_estimates")["area_key"])
    for grouping, named in zip(study.settings.get("groups", []), Run.of(built.ref("study")).study.groups, strict=True):
        rows = built.query(f"from prevalence_by_group where factor = '{named.name}'").set_index(["area_key", "level"])
        expected = brute.groups(grouping)
        levels = expected.index.get_level_values("area_key").str.partition(":").get_level_values(0)
        is_shown = (expected["cases"].groupby(levels).transform("min") >= least) & expected.index.isin(shown, 0)
        is_told_apart = grouping["factor"] == "wealth" or "proxy" not in study.condition
        assert set(rows.index) == set(expected.index[is_shown & is_told_apart])
        assert_equal(rows["population"], expected["people"])
        assert_equal(rows["cases"], expected["cases"])
        assert_equal(1e3 * rows["standardised_prevalence"], 1e3 * expected["standardised"])
        for line in built.query(
            f"from inequalities where factor = '{named.name}' and slope_index is not null"
        ).itertuples():
            own = rows.loc[line.area_key].sort_values("position")
            indices = slope_and_ratio(own["population"], own["standardised_prevalence"])
            assert (line.slope_index, line.relative_index) == pytest.approx(indices, abs=1e-9)
    return "groups" in study.settings


def the_burdens_groups_are_the_same(study, built):
    if not (study.choices["has_burden"] and {"factor": "wealth"} in study.settings.get("groups", [])):
        return False
    query = "select area_key, level, population, cases from {} order by all"
    tables = ["burden_by_deprivation", "prevalence_by_group where factor = 'wealth'"]
    pd.testing.assert_frame_equal(*(built.query(query.format(table)) for table in tables))
    return True


def ranks_are_those_of_the_estimates(study, built):
    estimates = built.query(
        "from prevalence_estimates semi join (from areas where not is_unallocated) using (area_key)"
    )
    by_level = estimates.set_index("area_key").groupby("area_level")["prevalence"]
    expected = by_level.rank("min", ascending=False)[(by_level.transform("size") >= 10) & study.choices["ranks"]]
    rows = built.query("from area_ranks").set_index("area_key")
    assert rows["rank"].to_dict() == expected.to_dict()
    for _, own in rows.groupby("area_level"):
        assert own["chance_in_highest_tenth"].sum() == pytest.approx(len(own) // 10)
    return not rows.empty


def one_areas_release_is_a_part_of_the_whole(study, built):
    if not study.choices["report_on"]:
        return False
    level, [code] = study.settings["areas"]["report_on"].values()
    members = built.query("from area_membership")
    inside = members.query(f"area_key == '{level}:{code}' and fraction > 0.5")["base_area_code"]
    tables = [name for name, kind in built.ref("release_contents").fetchall() if kind == "table"]
    with as_released(built.connection, tables, Run.of(built.ref("study")).study) as release:
        areas = release.sql("from areas").df()
        assert set(areas.query("placement == 'base'")["area_code"]) == set(inside)
        assert set(areas.query(f"area_level in ('{level}', 'country')")["area_code"]) == {code, "ALL"}
        codes = {None, *areas["area_code"]}
        assert set(areas["parent_code"].dropna()) <= codes
        for name in tables:
            whole = built.ref(name).to_arrow_table().to_pylist()
            kept = [row for row in whole if {row.get("area_code"), row.get("base_area_code")} <= codes]
            assert release.sql(f"from {name}").to_arrow_table().to_pylist() == kept, name
    return True


INVARIANTS = [
    what_ifs_are_sums_over_cells,
    groups_are_sums_over_cells,
    the_burdens_groups_are_the_same,
    ranks_are_those_of_the_estimates,
    one_areas_release_is_a_part_of_the_whole,
]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_study_is_refused_by_name_or_answers_rightly(seed, tmp_path):
    study = draw(seed, form="csv", **ASKING if seed % 2 else {})
    print(study.choices)
    if built := Builds(tmp_path)(study, is_tested=True):
        for invariant in INVARIANTS:
            invariant(study, built)


@pytest.mark.parametrize(
    "fixed",
    [
        {"source": "published", "has_printed_interaction": True, "is_apportioned": True},
        {"source": "published", "published_level": "stated_rates", "has_burden": True},
        {"source": "fitted", "multilevel": None, "has_area_effects": True, "has_false_negatives": True},
        {"source": "fitted", "multilevel": "covariate"},
        {"source": "fitted", "benchmark": "prevalence"},
        {"source": "fitted", "rakes": True, "what_if": None},
        {"source": "stated_proxy"},
        {"source": "model_file", "withholds": True},
    ],
    ids=str,
)
def test_each_kind_of_model_equals_the_sum_over_cells(fixed, tmp_path):
    build, studies = Builds(tmp_path), (draw(seed, form="csv", **ASKING | fixed) for seed in range(20))
    study, built = next((study, built) for study in studies if (built := build(study)))
    assert groups_are_sums_over_cells(study, built)
    assert what_ifs_are_sums_over_cells(study, built) or fixed["rakes"]


def test_a_multilevel_models_groups_need_no_limits_for_the_burden_alone(tmp_path):
    study = plain(source="fitted", multilevel="covariate", has_burden=True, ever_diagnosed="of an unknown share")
    rows = study.warehouse(tmp_path).query("from burden_by_deprivation")
    assert (rows["cases"].notna().all(), rows["yld_rate_upper_95"].isna().all()) == (True, True)


@pytest.mark.parametrize("seed", range(2))
def test_the_countrys_limits_are_the_delta_methods(seed, tmp_path):
    """By numerical derivatives of the sum over cells."""
    study = plain(seed, source=["fitted", "model_file"][seed], **ASKING)
    built = study.warehouse(tmp_path)
    brute, moves = BruteForce(study, built), study.settings["what_ifs"]["better"]["moves"]
    nobody = [{"factor": "smoking", "from": ["yes"], "to": "no", "share": 1}]
    poor = brute.homes[brute.homes["wealth"] == "poor"]
    share = (poor.groupby("practice")["n"].sum() / brute.homes.groupby("practice")["n"].sum()).fillna(0)

    def figures(change):
        today, moved, spared = (brute.people @ brute.risks(brute.moved(one), change) for one in ([], moves, nobody))
        group = brute.people.mul(share, level="practice") @ brute.risks(brute.shares_of(poor), change).fillna(0)
        return np.array([moved - today, np.log(spared / today), np.log(group)])

    errors = [(figures(1e-4 * root) - figures(-1e-4 * root)) / 2e-4 for root in brute.coefficients["root"]]
    margins = brute.coefficients["t_quantile"].max() * np.linalg.norm(errors, axis=0)
    [change], [fraction], [group] = (
        built.query(f"from {table} and area_code = 'ALL'").itertuples()
        for table in [
            "what_if_estimates where true",
            "attributable_fractions where factor = 'smoking'",
            "prevalence_by_group where factor = 'wealth' and level = 'poor'",
        ]
    )
    assert change.change_upper_95 - change.change_in_cases == pytest.approx(margins[0], rel=1e-6)
    assert np.log((1 - fraction.lower_95) / (1 - fraction.attributable_fraction)) == pytest.approx(margins[1], rel=5e-3)
    odds = [one / (1 - one) for one in (group.prevalence, group.upper_95)]
    assert np.log(odds[1] / odds[0]) * (1 - group.prevalence) == pytest.approx(margins[2], rel=2e-3)
