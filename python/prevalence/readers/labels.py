"""The levels and ages that the rows of area tables name."""

import pandas as pd

from prevalence.errors import InputError, listing
from prevalence.readers.table import Table
from prevalence.study import SEX, Study
from prevalence.study.ages import OLDEST, Ages, parse_ages


def read_levels(table: Table, headings: list[str], study: Study, factor: str) -> pd.Series:
    labels, known = table.keys(headings), dict(study.factors[factor].local_labels)
    table.expect_in(
        labels.str.lower(),
        known,
        labels,
        f'which is no level of factor "{factor}" ({listing(study.factors[factor].levels)})',
        f"Add it to that level's labels in study.yml, or leave subtotals out with {table.setting}.where.",
    )
    return labels.str.lower().map(known).astype("str").rename(str(labels.name))


def read_ages(table: Table, headings: list[str], within: list[pd.Series], top_age: int | None = None) -> pd.DataFrame:
    """`first_age` and `last_age` for each row. Rows that agree on `within` must not share a year."""
    labels = table.keys(headings)
    ages = age_bands(table, labels, top_age)
    table.expect_unique(*within, labels)
    expect_no_overlap(table, labels, ages, within)
    return ages


def age_bands(table: Table, labels: pd.Series, top_age: int | None = None) -> pd.DataFrame:
    """If `top_age` is the highest that the labels name, it stands for all older ages too."""
    parsed = {label: band for label in labels.dropna().unique() if (band := parse_ages(label))}
    table.expect_in(
        labels,
        parsed or ["0+"],
        labels,
        'which is no age band such as "15-19" or "95+"',
        f"Correct it or, only if it marks a subtotal, leave it out with {table.setting}.where in study.yml.",
    )
    ages = pd.DataFrame(
        {
            "first_age": labels.map({label: band.first for label, band in parsed.items()}),
            "last_age": labels.map({label: band.last for label, band in parsed.items()}),
        },
        dtype=float,
    )
    if ages["last_age"].max() == top_age:
        ages.loc[ages["last_age"] == top_age, "last_age"] = OLDEST
    return ages


def expect_no_overlap(table: Table, labels: pd.Series, ages: pd.DataFrame, within: list[pd.Series]) -> None:
    rising = ages.assign(label=labels).sort_values("first_age", kind="stable")
    previous = rising.groupby(within).shift()
    table.expect_between(
        "age_bands_do_not_overlap",
        (rising["first_age"] - previous["last_age"]).mask(rising["label"] == previous["label"]).sort_index(),
        (1, None),
        labels,
        "which overlaps another age band",
        f"Keep one set of bands with {table.setting}.where in study.yml.",
    )


def expect_splittable(table: Table, headings: list[str], study: Study, ages: pd.DataFrame) -> None:
    """Bands are split evenly by year, which means nothing for a band that has no end."""
    highest_limit = max(study.age_limits())
    table.expect_between(
        "age_bands_can_be_split",
        ages["first_age"].where(ages["last_age"] == OLDEST),
        (highest_limit, None),
        table.column(headings),
        f"which cannot be split at the study's age limit of {highest_limit}",
        "Use finer counts, or merge the study's oldest age bands.",
    )


def require_every_age_and_sex(
    table: Table, headings: list[str], study: Study, ages: pd.DataFrame, sexes: pd.Series
) -> None:
    expect_splittable(table, headings, study, ages)
    bands = bands_in(ages)
    years = range(study.ages.first, min(study.oldest_needed, max(study.age_limits())) + 1)
    absent = [f"age {year}" for year in years if not any(band.overlaps(Ages(year, year)) for band in bands)]
    absent += [f'sex "{sex}"' for sex in study.factors[SEX].levels if not (sexes == sex).any()]
    if absent:
        raise InputError(
            f"{table.name}: no row covers {absent[0]}. Check {table.setting}.where in study.yml or, "
            "if there is nobody of that kind anywhere, add a row that says 0."
        )


def bands_in(ages: pd.DataFrame) -> set[Ages]:
    pairs = ages[["first_age", "last_age"]].drop_duplicates().dropna().astype(int)
    return {Ages(*pair) for pair in pairs.to_numpy().tolist()}
