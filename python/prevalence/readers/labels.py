"""The levels and ages that the rows of area tables name."""

import pandas as pd

from prevalence.ages import parse_ages
from prevalence.errors import listing
from prevalence.readers.table import Table
from prevalence.study import Study


def read_levels(table: Table, headings: list[str], study: Study, factor: str) -> pd.Series:
    labels = table.keys(headings)
    levels = labels.str.lower().map(dict(study.factors[factor].local_labels))
    table.refuse(
        labels,
        levels.isna(),
        f'which is no level of factor "{factor}" ({listing(study.factors[factor].levels)})',
        f"Add it to that level's labels in study.yml, or leave subtotals out with {table.setting}.where.",
    )
    return levels


def read_ages(table: Table, headings: list[str], within: list[pd.Series]) -> pd.DataFrame:
    """`first_age` and `last_age` for each row. Rows that agree on `within` must not share a year."""
    labels = table.keys(headings)
    parsed = {label: band for label in labels.unique() if (band := parse_ages(label))}
    table.refuse(
        labels,
        ~labels.isin(parsed),
        'which is no age band such as "15-19" or "95+"',
        f"If it marks a subtotal, leave it out with {table.setting}.where in study.yml.",
    )
    ages = pd.DataFrame(
        {
            "first_age": labels.map({label: band.first for label, band in parsed.items()}),
            "last_age": labels.map({label: band.last for label, band in parsed.items()}),
        }
    )
    table.refuse_repeats(*within, labels)
    rising = ages.sort_values("first_age", kind="stable")
    previous = rising["last_age"].groupby(within).shift()
    table.refuse(
        labels,
        (rising["first_age"] <= previous).sort_index(),
        "which overlaps another age band",
        f"Keep one set of bands with {table.setting}.where in study.yml.",
    )
    return ages
