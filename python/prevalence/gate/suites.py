"""Runs the readers' checks as one Great Expectations suite for each file, and puts the results in plain words."""

import os
import threading
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import pandas as pd

from prevalence.errors import count, listing
from prevalence.readers.checks import Check
from prevalence.study.cells import as_text

Finding = dict[str, Any]
# dbt reads two inputs at once, and Great Expectations has one context for the whole process.
_one_at_a_time = threading.Lock()


@cache
def _batches() -> Any:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    import great_expectations as gx
    from great_expectations.data_context.types import base

    settings = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        progress_bars=base.ProgressBarsConfig(globally=False),
        analytics_enabled=False,
    )
    source = gx.get_context(project_config=settings, mode="ephemeral").data_sources.add_pandas("inputs")
    return source.add_dataframe_asset("file").add_batch_definition_whole_dataframe("all rows")


def findings(checks: Sequence[Check]) -> Iterator[Finding]:
    suites: dict[str, list[Check]] = defaultdict(list)
    for check in checks:
        if len(check.values) and not any(_is_same(check, other) for other in suites[check.setting]):
            suites[check.setting].append(check)
    for suite in suites.values():
        failures = _failing_rows(suite)
        for number, check in enumerate(suite):
            rows = failures.get(number, [])
            affected, total = check.rows_in(rows), check.rows_in(check.values.index)
            yield {
                "input": check.setting,
                "check_name": check.name,
                "subject": check.subject,
                "outcome": "error" if affected > check.tolerated * total else "warning" if rows else "pass",
                "affected": affected,
                "total": total,
                "message": _describe(check, rows) if rows else f"{check.subject}: {check.name.replace('_', ' ')}.",
            }


def _is_same(one: Check, other: Check) -> bool:
    names = [(check.name, check.subject, check.cause, check.rows_in(check.values.index)) for check in (one, other)]
    return names[0] == names[1] and one.values.equals(other.values)


def _failing_rows(suite: Sequence[Check]) -> dict[int, list[int]]:
    """By the number of each check that fails. Each expectation is slow, and listing rows is slower.

    So the checks that expect the same are first judged together, then singly if they fail, and only then row by row.
    """
    alike: dict[object, list[int]] = defaultdict(list)
    for number, check in enumerate(suite):
        alike[number if check.expectation.endswith("Unique") else (check.expectation, str(check.arguments))].append(
            number
        )
    suspects = _failing(suite, list(alike.values()))
    rows = {}
    for number in _failing(suite, [[number] for number in suspects]):
        [(_, whole)] = _validate(suite[number].values.to_frame(str(number)), suite, [number], "COMPLETE")
        rows[number] = sorted(whole.result["unexpected_index_list"])
    return rows


def _failing(suite: Sequence[Check], groups: list[list[int]]) -> list[int]:
    """The checks of each group whose values, taken together, do not meet their expectation."""
    if not groups:
        return []
    columns = {own[0]: pd.concat([_deciding_values(suite[i]) for i in own], ignore_index=True) for own in groups}
    frame = pd.DataFrame({str(number): values for number, values in columns.items()})
    for number, values in columns.items():
        # The rows of the longer columns must not look missing from this one.
        if suite[number].expectation.endswith("NotBeNull"):
            frame[str(number)] = values.reindex(frame.index, fill_value=1.0)
    failed = {number for number, result in _validate(frame, suite, list(columns), "BOOLEAN_ONLY") if not result.success}
    return [number for own in groups if own[0] in failed for number in own]


def _deciding_values(check: Check) -> pd.Series:
    """A few values that meet the expectation exactly if they all do."""
    values = check.values
    if check.expectation.endswith("NotBeNull"):
        values = values.notna().drop_duplicates().map({True: 1.0}).astype(float)
    elif check.expectation.endswith("Between"):
        values = values.agg(["min", "max"])
    elif check.expectation.endswith("InSet"):
        values = values.drop_duplicates()
    return values.reset_index(drop=True)


def _validate(
    frame: pd.DataFrame, suite: Sequence[Check], numbers: Sequence[int], detail: str
) -> list[tuple[int, Any]]:
    with _one_at_a_time:
        batch = _batches().get_batch({"dataframe": frame})
        import great_expectations as gx

        expectations = [
            getattr(gx.expectations, suite[i].expectation)(column=str(i), **suite[i].arguments) for i in numbers
        ]
        results = batch.validate(
            gx.ExpectationSuite(name=suite[0].setting, expectations=expectations), result_format=detail
        )
    return [(int(result.expectation_config.kwargs["column"]), result) for result in results.results]


def _describe(check: Check, rows: list[int]) -> str:
    if check.expectation.endswith("Unique"):
        return _describe_repeats(check, rows)
    cells = ('"' + as_text(check.shown[0].loc[rows]) + '"').fillna("no value")
    (first, *others), (file, place) = cells.unique(), check.place(rows[0])
    return (
        f"{file}: column {cells.name} has {first} in {count(check.rows_in(cells.index[cells == first]), 'row')} "
        f"(first: {place}){', ' if check.cause else ''}{check.cause}. "
        + (f"The same goes for {listing(others, 5)}. " if others else "")
        + check.cure
    )


def _describe_repeats(check: Check, rows: list[int]) -> str:
    keys = pd.concat(check.shown, axis=1).loc[rows]
    repeats = keys[keys.duplicated()]
    key = ", ".join(f"{name} {value}" for name, value in repeats.iloc[0].items())
    file, place = check.place(repeats.index[0])
    earlier, _ = check.place(keys.index[(keys == repeats.iloc[0]).all(axis=1)][0])
    cure = check.cure if earlier == file else f"{earlier} has it too. Keep only one of them, or narrow the pattern."
    return f"{file}: {place} repeats {key} ({count(check.rows_in(repeats.index), 'repeat')} in all). {cure}"
