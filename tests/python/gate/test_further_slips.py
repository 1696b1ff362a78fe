"""More of the slips that people make. Each gives the clean files' figure, or stops at the gate."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

from prevalence.errors import InputError
from towns import PEOPLE, drawn, figure, respondents, surveyed, towns

RANDOM = np.random.default_rng(0)
TWELVE = pd.DataFrame(
    product([f"A{n:02}" for n in range(12)], ["female", "male"], ["20-44", "45-64", "65+"]), columns=PEOPLE.columns[:3]
)
TWELVE["n"] = RANDOM.integers(1000, 9000, len(TWELVE))
BODIES = drawn(7, kg=RANDOM.normal(80, 14, 2000).round(1), metres=RANDOM.normal(1.7, 0.09, 2000).round(2))


def with_people(folder, is_spoilt, spoil, **changes):
    return towns(folder, {"people": spoil(TWELVE) if is_spoilt else TWELVE}, **changes)


def with_factor(folder, rows, levels, **changes):
    """Half of everyone is at each level."""
    local = {"table": "mix"}
    return surveyed(
        folder,
        rows,
        files={"mix": "area,no,yes\nT1,1,1\nT2,1,1"},
        inputs__tables={"mix": {"file": "mix.csv", "area": "area"}},
        factors__risk={"local": local, "levels": {name: own | {"columns": name} for name, own in levels.items()}},
        conditions__ill__terms=["sex", "age_band", "risk"],
        **changes,
    )


def a_digit_too_many_beside_a_total_column(folder, is_spoilt):
    wide = TWELVE.pivot(index="area", columns=["sex", "age"], values="n")
    wide = wide.set_axis([" ".join(one) for one in wide.columns], axis=1).assign(Total=wide.sum(axis=1))
    wide.iloc[3, 2] *= 10 if is_spoilt else 1
    population = {"file": "people.csv", "area": "area", "wide": "{sex} {age}"}
    return towns(folder, {"people": wide.reset_index()}, inputs__population=population)


def a_middle_band_lost(folder, is_spoilt):
    return with_people(folder, is_spoilt, lambda rows: rows[rows["age"] != "45-64"])


def one_sex_in_thousands(folder, is_spoilt):
    return with_people(
        folder, is_spoilt, lambda x: x.assign(n=x["n"].mask(x["sex"] == "male", (x["n"] / 1000).round(1)))
    )


def minus_nine_for_a_score(folder, is_spoilt):
    rows = respondents(x={0: 30, 4: 30, 12: 20, -9 if is_spoilt else None: 20})
    return surveyed(folder, rows, "x >= 10")


def zero_for_a_weight_not_taken(folder, is_spoilt):
    rows = BODIES.assign(kg=BODIES["kg"].mask(BODIES.index % 9 == 0, 0 if is_spoilt else None))
    return surveyed(folder, rows, "bmi >= 30", survey__derive={"bmi": "kg / metres ^ 2"})


def one_wave_in_pounds(folder, is_spoilt):
    waves = {"one": BODIES[:1000], "two": BODIES[1000:].assign(kg=lambda own: own["kg"] * (2.2 if is_spoilt else 1))}
    levels = {"no": {"range": [0, 90]}, "yes": {"range": [90, None]}}
    return with_factor(folder, waves, levels, factors__risk__survey="kg")


def one_wave_with_two_for_no(folder, is_spoilt):
    rows = respondents(ill={1: 30, 0: 70})
    return surveyed(folder, {"one": rows, "two": rows.assign(ill=rows["ill"] + is_spoilt, wave=2)})


def a_factor_asked_only_after_a_yes(folder, is_spoilt):
    rows = respondents(
        ever={1: 40, 2: 60},
        risk={1: 20, 2: 20, None if is_spoilt else 2.0001: 60},
        ill={1: 10, 0: 10, 1.1: 8, 0.1: 12, 1.2: 6, 0.2: 54},
    )
    levels = {"no": {"codes": 2}, "yes": {"codes": 1}}
    return with_factor(folder, rows.assign(risk=rows["risk"] // 1, ill=rows["ill"] // 1), levels)


def clusters_that_are_not_named(folder, is_spoilt):
    clusters = np.arange(2000) % 40
    rows = drawn(1, cluster=clusters, ill=np.random.default_rng(2).binomial(1, 0.05 + clusters / 80))
    return surveyed(folder, rows, survey__design={} if is_spoilt else {"psu": "cluster"})


def a_panel_taken_for_fresh_samples(folder, is_spoilt):
    rows = drawn(1, 600, id=np.arange(600))
    design = {"id": "id"} | ({} if is_spoilt else {"waves_share_psus": True})
    return surveyed(folder, {"one": rows, "two": rows.assign(age=rows["age"] + 1)}, survey__design=design)


def a_weight_by_another_name(folder, is_spoilt):
    rows = drawn(1, adjust=np.random.default_rng(3).gamma(4, 0.25, 2000).round(4))
    return surveyed(folder, rows, survey__design={} if is_spoilt else {"weight": "adjust"})


def an_extract_of_ranks_named_as_scores(folder, is_spoilt):
    zones = pd.DataFrame({"area": TWELVE["area"].unique(), "imd_rank": np.arange(12) * 31 + 4})
    local = {"score": "imd_rank"} | ({} if is_spoilt else {"cut_points": [500]})
    return towns(
        folder,
        {"people": TWELVE, "zones": zones},
        inputs__tables={"zones": {"file": "zones.csv", "area": "area"}},
        factors__wealth={"local": {"table": "zones"} | local, "levels": ["poor", "rich"]},
        conditions__ill__published={"source": "x", "intercept": -2, "odds_ratios": {"wealth": {"rich": 1, "poor": 2}}},
    )


def proportions_said_to_be_per_hundred(folder, is_spoilt):
    return towns(
        folder,
        {"rates": "age,proportion\n20-64,0.02\n65+,0.3"},
        inputs__rates={"own": {"file": "rates.csv", "age": "age", "rate": "proportion"}},
        conditions__ill__published__rates={"per": 100 if is_spoilt else 1, "table": "own"},
    )


def long_codes_rounded_by_a_spreadsheet(folder, is_spoilt):
    codes = {code: 10**11 + 10**7 * number + 123 for number, code in enumerate(TWELVE["area"].unique())}
    return towns(
        folder, {"people": TWELVE.assign(area=TWELVE["area"].map(codes).map("{:.5E}".format if is_spoilt else str))}
    )


def a_count_with_a_footnote(folder, is_spoilt):
    return with_people(
        folder, is_spoilt, lambda x: x.assign(n=x["n"].astype(str).mask(x.index == 4, f"{x['n'][4]}\u00b9"))
    )


def a_long_dash_under_like(folder, is_spoilt):
    rows = respondents(x={"Yes - told": 10, "Yes \u2013 treated" if is_spoilt else "Yes - treated": 10, "No": 80})
    return surveyed(folder, rows, "x like 'Yes - %'")


def a_last_area_that_starts_like_a_note(folder, is_spoilt):
    return with_people(folder, is_spoilt, lambda rows: rows.replace("A11", "Copyright House"))


def true_for_some_ones(folder, is_spoilt):
    return surveyed(folder, respondents(x={"1": 10, "TRUE" if is_spoilt else "01": 10, "0": 80}), "x = 1")


SLIPS = [
    *(a_digit_too_many_beside_a_total_column, a_middle_band_lost),
    one_sex_in_thousands,
    *(minus_nine_for_a_score, zero_for_a_weight_not_taken, one_wave_in_pounds, one_wave_with_two_for_no),
    a_factor_asked_only_after_a_yes,
    *(clusters_that_are_not_named, a_panel_taken_for_fresh_samples, a_weight_by_another_name),
    *(an_extract_of_ranks_named_as_scores, proportions_said_to_be_per_hundred),
    *(long_codes_rounded_by_a_spreadsheet, a_count_with_a_footnote, a_long_dash_under_like),
    *(a_last_area_that_starts_like_a_note, true_for_some_ones),
]


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_changes_no_published_figure(tmp_path, slip):
    def figures(warehouse):
        codes = warehouse.query("from prevalence_estimates")["area_code"]
        limits = warehouse.query("select coalesce(model_standard_error, 0) as x from prevalence_estimates")["x"].sum()
        return [figure(warehouse, "cases"), limits, codes.str.contains("E+", regex=False).sum()]

    clean, spoilt = figures(slip(tmp_path / "clean", False)), slip(tmp_path / "spoilt", True)
    try:
        spoilt.gate()
    except InputError as error:
        print(error)
    else:
        assert figures(spoilt) == pytest.approx(clean)
