"""Whatever settings meet in a study, it is refused by name or obeys every invariant that applies.

PREVALENCE_STUDIES=500, or a range such as 100:200, draws others than the usual ones.
"""

import os

import numpy as np
import pandas as pd
import pytest

from forms import FORMS
from small_builds import LIMITS, Builds
from small_studies import SEXES, WEALTH, draw

SEEDS = range(*map(int, os.environ.get("PREVALENCE_STUDIES", "32").split(":")))


def assert_same(one, other, query, scale=None, tolerance=1e-7):
    ours, theirs = (warehouse.query(f"{query} order by all") for warehouse in (one, other))
    for column in ours.columns.intersection(scale or []):
        ours[column] *= 2
    pd.testing.assert_frame_equal(theirs, ours, rtol=tolerance, atol=1e-10, obj=query)


def risks_of(warehouse):
    rows = warehouse.query("from stratum_estimates join study_strata using (stratum_id) order by area_code, stratum_id")
    return rows.set_index(["area_code", "sex", "age_band"])["risk"]


def assert_same_risks(fewer, more):
    """An area can be withheld from one and not the other."""
    ours, theirs = risks_of(fewer).align(risks_of(more), join="inner")
    assert len(ours) >= 8
    assert ours.tolist() == pytest.approx(theirs.tolist(), rel=1e-8)


def narrowing_leaves_each_risk(study, built, build):
    """A survey is itself narrowed, and a figure for those reported on is another figure for other people."""
    benchmark, proxy = study.condition.get("benchmark"), study.condition.get("proxy", {})
    is_anchored_here = (benchmark and benchmark.get("among") != "everyone") or proxy.get("among") == "reported"
    if "outcome" in study.condition or is_anchored_here or not any(key in study.condition for key in LIMITS):
        return False
    # A nation's rates are met by the areas that are shown, which are fewer for fewer ages.
    if study.choices["withholds"] and "rates" in study.condition.get("published", {}):
        return False
    whole = study.copy()
    for key in LIMITS:
        whole.condition.pop(key, None)
    return (other := build(whole)) and not assert_same_risks(built, other)


def saying_what_the_files_show_changes_nothing(study, built, build):
    """Each of the lines that settle a doubt, where there is none."""
    said = study.copy()
    settings, inputs = said.settings, said.settings["inputs"]
    settings["areas"] |= {
        "are_complete": study.choices["covered_districts"] == 4,
        "fingertips": {"pcn": {"type": "PCNs"}},
    }
    # The nation's parts cannot be cut from what may be an extract.
    settings["factors"]["wealth"]["local"]["out_of"] = 16
    settings["groups"] = [one for one in settings.get("groups", []) if "parts" not in one]
    inputs["tables"]["lsoas"] |= {"are_counts": True, "missing": {"score": [-9]}}
    inputs["hierarchy"]["parents"]["pcn"]["straddles"] = True
    if survey := settings.get("survey"):
        survey |= {
            "top_age": 84,
            "areas": {key: {"column": own, "codes": "NA"} for key, own in survey.get("areas", {}).items()},
        }
        survey["design"] |= {"ignore": "pills", "waves_share_psus": not study.choices["has_replicate_weights"]}
    assert_same(built, build(said), "select area_key, cases, standard_error from prevalence_estimates")
    return True


def a_likeness_of_twice_the_size_has_twice_the_cases(study, built, build):
    """Doubled, with an area split, all renamed and reordered, and everyone's list given for every register."""
    twin = study.copy()
    files, settings = twin.files, twin.settings
    files["qof"]["list"] = files["qof"].groupby("practice")["list"].transform("max")
    for name, columns in [("people", ["n"]), ("homes", ["n"]), ("qof", ["n", "list"]), ("practices", [])]:
        rows = files[name]
        # Halves could be withheld where the whole was not.
        is_split = (rows["practice"] == "P00") & (not study.choices["withholds"])
        rows.loc[~is_split, columns] *= 2
        rows = pd.concat([rows, rows[is_split].assign(practice="P00b")])
        files[name] = rows.assign(practice="x" + rows["practice"].str[::-1])
    if "survey" in files:
        files["survey"]["weight"] *= 2
    for name in set(files) - {"model"}:
        files[name] = files[name].sample(frac=1, random_state=1)
    for factor in {"sex", "age_band", "district"} & set(settings["factors"]):
        settings["factors"][factor]["levels"] = settings["factors"][factor]["levels"][::-1]
    settings["factors"]["smoking"]["levels"] = dict(reversed(settings["factors"]["smoking"]["levels"].items()))
    settings["thresholds"]["withhold_below"] = 2 * settings["thresholds"].get("withhold_below", 0)
    settings["thresholds"]["small_population"] = 200
    for code in (cases := twin.condition.get("benchmark", {}).get("cases", {})):
        cases[code] *= 2
    other, doubled = build(twin), ["population", "cases", "yld", "register", "list_size", "expected_cases", "gap"]
    for table, columns in {
        "prevalence_estimates": "population, cases, prevalence, model_standard_error, lsoa_coverage, method",
        "prevalence_forecasts": "population, cases, model_standard_error",
        "burden_by_deprivation": "level, population, yld, yld_rate",
        "what_if_estimates": "cases, relative_change",
        "prevalence_by_group": "factor, level, population, cases, standardised_prevalence",
        "inequalities": "factor, slope_index",
        "qof_comparison": "register, list_size, expected_cases, gap",
    }.items():
        query = f"select area_key, {columns} from {table} where area_level != 'practice'"
        # Raking stops when it is near enough.
        assert_same(built, other, query, doubled, 1e-5 if study.choices["rakes"] else 1e-7)
    return True


def a_benchmark_is_met(study, built, build):
    """Areas with no estimate keep their part of a count of cases."""
    benchmark = study.condition.get("benchmark")
    is_for_more = benchmark and benchmark.get("among") == "everyone" and any(key in study.condition for key in LIMITS)
    if not benchmark or is_for_more:
        return False
    [(code, figure)] = (benchmark.get("prevalence") or benchmark["cases"]).items()
    shares = built.query(f"from area_membership where area_code = '{code}'").set_index("base_area_code")["fraction"]
    expected = figure / (study.people() * shares).sum() if "cases" in benchmark else figure
    [published] = built.query(f"from prevalence_estimates where area_code = '{code}'")["prevalence"]
    assert published == pytest.approx(expected, rel=1e-9)
    return True


def a_benchmark_equal_to_the_estimate_moves_nothing(study, built, build):
    if "benchmark" in study.condition or study.choices["withholds"]:
        return False
    rates = built.query("from prevalence_estimates").set_index(["area_level", "area_code"])["prevalence"]
    if study.choices["benchmark_level"] == "country":
        figures = {"cases": {"ALL": float(rates["country", "ALL"] * study.people().sum())}}
    else:
        figures = {"level": "district", "prevalence": rates["district"].to_dict()}
    same = study.copy()
    same.condition["benchmark"] = figures
    query = "select area_key, prevalence, standard_error, bootstrap_upper_95, method from prevalence_estimates"
    return (other := build(same)) and not assert_same(built, other, query)


def areas_move_about_as_far_as_their_regions(study, built, build):
    """A region's few strays, if brought to its total, would take their practices far further."""
    if not study.choices["has_area_effects"]:
        return False
    furthest_area = built.query("select max(abs(region_shift)) as shift from shifted_risks")["shift"].item()
    assert furthest_area <= 2 * built.query("from area_effects")["effect"].abs().max() + 1e-9
    return True


def a_model_file_gives_what_its_fit_gave(study, built, build):
    choices = study.choices
    if choices["source"] != "fitted":
        return False
    applied = study.copy()
    [(_, applied.files["model"])] = built.ref("model_files").fetchall()
    applied.condition["model_file"] = "model.json"
    applied.settings["estimation"] = {key: choices[key] for key in ("within_area_variance", "area_sd")}
    del applied.settings["survey"]
    columns = "prevalence, model_standard_error, standard_error, prediction_upper_95, bootstrap_upper_95, method"
    where = ""
    if choices["rakes"] or choices["has_area_effects"]:
        # Neither travels in a file, and without them other areas may be withheld.
        applied.settings["thresholds"].pop("withhold_below", None)
        applied.condition.pop("benchmark", None)
        areas = tuple(risks_of(built).index.levels[0])
        columns, where = "unadjusted_prevalence", f"where area_code in {areas}"
    assert_same(built, other := build(applied), f"select area_key, {columns} from prevalence_estimates {where}")
    if "benchmark" not in applied.condition:
        applied.condition.update(min_age=55, sexes=study.condition.get("sexes", SEXES)[:1])
        applied.settings["thresholds"].pop("withhold_below", None)
        assert_same_risks(build(applied), other)
    return True


def a_withheld_area_leaves_no_trace(study, built, build):
    """So that no table can give it back. A proxy's total is the exception, and is refused where it would."""
    withheld = built.query("from excluded_areas where reason = 'withheld'")["area_code"]
    # A district's covariate is a mean over all its people, and tells nothing of their health.
    if withheld.empty or "proxy" in study.condition or study.choices["multilevel"] == "covariate":
        return False
    # So is the mix of the population that a printed prevalence is solved in.
    if "prevalence" in study.condition.get("published", {}):
        study = study.copy()
        study.condition["published"]["reference_shares"]["wealth"] = dict.fromkeys(WEALTH, 1)
        built = build(study)
        withheld = built.query("from excluded_areas where reason = 'withheld'")["area_code"]
    without = study.copy()
    for name in ("people", "homes", "qof", "practices"):
        without.files[name] = study.files[name][~study.files[name]["practice"].isin(withheld)]
    other = build(without)
    for query in (
        "select * from area_effects",
        "select area_key, cases, standard_error, standardised_prevalence from prevalence_estimates",
        "select area_key, driver, contribution from prevalence_drivers",
        "select area_key, cases from prevalence_forecasts",
        "select area_key, yld, yld_rate from disease_burden",
        "select area_key, change_in_cases, change_upper_95 from what_if_estimates",
        "select area_key, factor, level, population, cases from prevalence_by_group",
        "select area_key, rank, areas from area_ranks",
        "select area_key, expected_cases, gap from qof_comparison where status = 'compared'",
        "select condition, area_code, register, fitted_register, z_score from case_finding",
    ):
        assert_same(built, other, query)
    return True


def the_form_of_the_inputs_changes_nothing(study, built, build):
    if study.choices["form"] == "csv":
        return False
    plain = study.copy()
    plain.choices["form"] = "csv"
    other = build(plain)
    for table in ("prevalence_estimates", "prevalence_forecasts", "qof_comparison", "disease_burden"):
        assert_same(built, other, f"select * from {table}")
    return True


def printed_limits_give_intervals_and_move_no_estimate(study, built, build):
    if study.choices["source"] != "published" or not study.choices["has_limits"]:
        return False
    for table, limit in [
        ("prevalence_estimates", "lower"),
        ("prevalence_forecasts", "upper"),
        *[("disease_burden", "yld_lower")] * (study.choices["ever_diagnosed"] != "of an unknown share"),
    ]:
        assert built.query(f"from {table} where not is_covariance_rebuilt or not {limit}_95 > 0").empty
    bare = study.copy()
    for ratios in bare.condition["published"]["odds_ratios"].values():
        ratios.update({level: ratio[0] for level, ratio in ratios.items() if ratio != 1})
    assert_same(built, other := build(bare), "select area_key, prevalence from prevalence_estimates")
    assert other.query("from prevalence_estimates where is_covariance_rebuilt or model_lower_95 > 0").empty
    return True


def an_earlier_year_is_only_history(study, built, build):
    if not study.choices["has_earlier_year"]:
        return False
    latest, least = study.copy(), study.settings["thresholds"].get("withhold_below", 0)
    latest.choices["has_earlier_year"] = False
    other = build(latest)
    assert_same(built, other, "select * exclude (period) from qof_comparison")
    assert_same(built, other, "select * exclude (period, low_since, has_lasted) from case_finding")
    history = "from qof_history where condition = 'cough'"
    totals = built.query(f"select period, sum(register) as n {history} group by period, area_level")
    for period, rows in [("2023-24", study.earlier_registers), ("2024-25", study.files["qof"])]:
        shown = rows[(rows["group"] == "DEP") & (rows["n"] >= least) & (rows["list"] > 0)]
        assert totals[totals["period"] == period]["n"].tolist() == pytest.approx([shown["n"].sum()] * 4)
    return True


def each_area_has_one_account(study, built, build):
    rows = built.query("from case_finding")
    assert rows["is_doubtful"][rows["unusual_list"].notna()].all()
    assert rows["signal"].isna().equals(rows["no_signal_reason"].notna())
    is_listed = rows["signal"].isin(["low", "very_low"]) & ~rows["is_doubtful"]
    assert rows["visit_order"].notna().equals(is_listed)
    short = (rows[["fitted_register", "expected_cases"]].min(axis=1) - rows["register"]).clip(0).where(is_listed)
    assert rows["extra_at_upper_quartile"].tolist() == pytest.approx(short.tolist(), nan_ok=True)
    assert study.choices["practices"] >= 30 or rows["signal"].isna().all()
    return is_listed.any()


def a_register_with_no_model_changes_no_other_figure(study, built, build):
    if not study.choices["register_alone"]:
        return False
    without = study.copy()
    del without.settings["conditions"]["pressure"]
    other = build(without)
    for table in ("prevalence_estimates", "qof_comparison", "excluded_areas", "disease_burden"):
        assert_same(built, other, f"from {table}")
    assert_same(built, other, "select area_code, fitted_register, z_score from case_finding where condition = 'cough'")
    fits = built.query("from register_fits where allows_for is not null")
    assert fits["allows_for"].str.contains("wealth").eq(study.choices["register_alone"] == "with every factor").all()
    return "pressure" in set(fits["condition"])


def a_multilevel_model_keeps_the_papers_estimate_beside_it(study, built, build):
    if not study.choices["multilevel"]:
        return False
    plain = study.copy()
    del plain.condition["multilevel"]
    plain.condition.pop("benchmark", None)
    plain.settings["thresholds"].pop("withhold_below", None)
    areas = tuple(risks_of(built).index.levels[0])
    query = f"select area_key, unadjusted_prevalence from prevalence_estimates where area_code in {areas}"
    assert_same(built, build(plain), query)
    assert built.query("from prevalence_estimates where not starts_with(method, 'multilevel')").empty
    return True


def a_remainder_is_what_the_other_levels_leave(study, built, build):
    if not study.choices["has_remainder"]:
        return False
    counted = study.copy()
    counted.settings["factors"]["smoking"]["levels"]["no"] = {"columns": "never"}
    assert_same(built, build(counted), "select * from prevalence_estimates")
    return True


def validation_changes_no_estimate_and_scores_or_refuses_each_method(study, built, build):
    if study.choices["source"] != "fitted" or not study.choices["validates"]:
        return False
    assert_same(built, other := build(study, validate=True), "select * from prevalence_estimates")
    rows = other.query("from model_validation")
    assert rows["is_chosen"].sum() == 2
    assert (rows["error"].between(0, 0.3) != rows["refusal"].notna()).all()
    return True


def an_assumed_difference_widens_only_the_limits_that_say_so(study, built, build):
    if study.choices["area_sd"] == 0.25:
        return False
    usual = study.copy()
    del usual.settings["estimation"]["area_sd"]
    other = build(usual)
    for table in ("prevalence_estimates", "prevalence_forecasts"):
        assert_same(built, other, f"select area_key, cases, model_upper_95, area_error_source from {table}")
        ours, theirs = (one.query(f"from {table}") for one in (built, other))
        is_wider = ours["standard_error"] > theirs["standard_error"] * (1 + 1e-9)
        assert is_wider.tolist() == (ours["area_error_source"] == "assumed").tolist()
    return True


def only_those_ill_now_live_years_with_disability(study, built, build):
    if not study.choices["has_burden"]:
        return False
    share = {None: 1, "of an unknown share": np.nan, "of a stated share": 0.4}[study.choices["ever_diagnosed"]]
    for table in ("disease_burden", "burden_by_age_sex", "burden_by_deprivation"):
        rows = built.query(f"from {table}")
        assert rows["yld"].tolist() == pytest.approx((share * 0.17584 * rows["cases"]).tolist(), nan_ok=True)
    return True


INVARIANTS = [
    an_assumed_difference_widens_only_the_limits_that_say_so,
    only_those_ill_now_live_years_with_disability,
    a_multilevel_model_keeps_the_papers_estimate_beside_it,
    a_remainder_is_what_the_other_levels_leave,
    validation_changes_no_estimate_and_scores_or_refuses_each_method,
    the_form_of_the_inputs_changes_nothing,
    narrowing_leaves_each_risk,
    a_likeness_of_twice_the_size_has_twice_the_cases,
    a_benchmark_is_met,
    a_benchmark_equal_to_the_estimate_moves_nothing,
    areas_move_about_as_far_as_their_regions,
    a_model_file_gives_what_its_fit_gave,
    a_withheld_area_leaves_no_trace,
    printed_limits_give_intervals_and_move_no_estimate,
    saying_what_the_files_show_changes_nothing,
    an_earlier_year_is_only_history,
    each_area_has_one_account,
    a_register_with_no_model_changes_no_other_figure,
]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_study_is_refused_by_name_or_obeys_the_invariants(seed, tmp_path, record_property):
    study, build = draw(seed), Builds(tmp_path)
    print(study.choices)
    built = build(study, is_tested=True)
    if not built:
        record_property("refused", build.last_refusal)
        return
    for invariant in INVARIANTS:
        if invariant(study, built, build):
            record_property("held", invariant.__name__)


# Where each invariant is most likely to break. A few dozen free draws can miss any of these.
CORNERS = [
    *(
        (the_form_of_the_inputs_changes_nothing, {"form": form, "source": "surveyed_proxy", "forecasts": True})
        for form in list(FORMS)[1:]
    ),
    *(
        (narrowing_leaves_each_risk, {"source": source, "benchmark": None} | limit)
        for source in ("published", "model_file", "stated_proxy")
        for limit in ({"min_age": 45}, {"sexes": "female"})
    ),
    (narrowing_leaves_each_risk, {"source": "published", "max_age": 64, "benchmark": "cases", "among": "everyone"}),
    (narrowing_leaves_each_risk, {"source": "published", "published_level": "stated_rates", "min_age": 50}),
    *(
        (
            printed_limits_give_intervals_and_move_no_estimate,
            {
                "source": "published",
                "published_level": level,
                "has_limits": True,
                "forecasts": True,
                "has_burden": True,
            },
        )
        for level in ("intercept", "rates_in_a_file")
    ),
    (
        the_form_of_the_inputs_changes_nothing,
        {"form": "wide", "source": "published", "published_level": "rates_in_a_file"},
    ),
    *(
        (invariant, {"source": "fitted", "multilevel": kind} | more)
        for invariant, kind, more in [
            (a_multilevel_model_keeps_the_papers_estimate_beside_it, "covariate", {"has_false_negatives": True}),
            (a_model_file_gives_what_its_fit_gave, "two_levels", {"has_replicate_weights": True}),
            (a_likeness_of_twice_the_size_has_twice_the_cases, "covariate", {"forecasts": True, "has_burden": True}),
            (a_benchmark_is_met, "districts", {"benchmark": "cases", "is_apportioned": True}),
            (a_withheld_area_leaves_no_trace, "two_levels", {"withholds": True}),
            (validation_changes_no_estimate_and_scores_or_refuses_each_method, "covariate", {"validates": True}),
        ]
    ),
    *(
        (
            an_assumed_difference_widens_only_the_limits_that_say_so,
            {"source": source, "area_sd": 0.4, "has_limits": True},
        )
        for source in ("stated_proxy", "model_file")
    ),
    (only_those_ill_now_live_years_with_disability, {"has_burden": True, "ever_diagnosed": "of a stated share"}),
    (an_earlier_year_is_only_history, {"has_earlier_year": True, "withholds": True}),
    (each_area_has_one_account, {"practices": 36, "register_alone": "with every factor"}),
    (a_register_with_no_model_changes_no_other_figure, {"practices": 36, "register_alone": "without wealth"}),
    (a_benchmark_is_met, {"benchmark": "cases", "benchmark_level": "country", "without_homes": True}),
    (a_benchmark_is_met, {"benchmark": "prevalence", "benchmark_level": "district", "is_apportioned": True}),
    (a_withheld_area_leaves_no_trace, {"source": "fitted", "has_area_effects": True, "withholds": True}),
    *(
        (
            areas_move_about_as_far_as_their_regions,
            {"source": "fitted", "has_area_effects": True, "is_apportioned": True, "covered_districts": districts},
        )
        for districts in (1, 3)
    ),
]


@pytest.mark.parametrize(("invariant", "fixed"), CORNERS)
def test_an_invariant_holds_in_its_corner_with_the_other_settings_drawn(invariant, fixed, tmp_path):
    build = Builds(tmp_path)
    studies = (draw(seed, **fixed) for seed in range(20))
    assert any((built := build(study)) and invariant(study, built, build) for study in studies)
