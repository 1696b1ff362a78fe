"""A release's validation, read back: as facts for a program, and as a table and a verdict for a person."""

from collections.abc import Iterator
from itertools import groupby

import pyarrow.parquet as pq

from prevalence.release.releases import Releases
from prevalence.release.summary import Facts
from prevalence.release.verdict import verdict

_LINE = "  {:<30}{:>7}{:>13}{:>10}{:>12}"


def score_facts(releases: Releases) -> Facts:
    return {"validation": pq.read_table(releases.current / "model_validation.parquet").to_pylist()}


def describe_scores(facts: Facts) -> Iterator[str]:
    mark = " (SYNTHETIC)" if facts["is_synthetic"] else ""
    for condition, of_condition in groupby(facts["validation"], lambda row: row["condition"]):
        rows = list(of_condition)
        for held_out, own in groupby(rows, lambda row: row["held_out"]):
            yield f"{condition} by {rows[0]['area_level']}, on held-out {held_out}{mark}"
            yield from _table(list(own))
        yield f"{verdict(rows)}\n"


def _table(rows: list[Facts]) -> Iterator[str]:
    yield _LINE.format("method (* the study's)", "error", "correlation", "coverage", "model only")
    for row in rows:
        method = row["method"] + (" *" if row["is_chosen"] else "")
        if row["refusal"]:
            yield f"  {method}: not scored: {row['refusal']}"
        else:
            forms = {"correlation": ".2f", "coverage": ".0%", "model_coverage": ".0%"}
            figures = ("-" if row[key] is None else format(row[key], form) for key, form in forms.items())
            yield _LINE.format(method, f"{100 * row['error']:.2f}", *figures)
    if errors := [row["yardstick_error"] for row in rows if row["yardstick_error"] is not None]:
        yield f"  Errors are in percentage points. The yardstick's own is {100 * errors[0]:.2f}."
