"""Runs the readers' checks as one Great Expectations suite for each file, and puts the results in plain words."""

import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import pandas as pd

from prevalence.cells import as_text
from prevalence.errors import count, listing
from prevalence.readers.checks import Check

Finding = dict[str, Any]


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
            is_error = len(rows) > check.tolerated * len(check.values)
            yield {
                "input": check.setting,
                "check_name": check.name,
                "subject": check.subject,
                "outcome": "error" if is_error else "warning" if rows else "pass",
                "affected": len(rows),
                "total": len(check.values),
                "message": _describe(check, rows) if rows else f"{check.subject}: {check.name.replace('_', ' ')}.",
            }


def _is_same(one: Check, other: Check) -> bool:
    names = [(check.name, check.subject, check.cause) for check in (one, other)]
    return names[0] == names[1] and one.values.equals(other.values)


def _failing_rows(suite: Sequence[Check]) -> dict[int, list[int]]:
    """By the number of each check that fails. Listing rows is slow, so only those checks are asked for them."""
    frame = pd.DataFrame({str(number): check.values for number, check in enumerate(suite)})
    for number, check in enumerate(suite):
        # A check on some of the rows must not find the others missing.
        if check.expectation.endswith("NotBeNull") and len(check.values) < len(frame):
            frame[str(number)] = check.values.notna().map({True: 1.0}).reindex(frame.index, fill_value=1.0)
    failed = [
        number for number, result in _validate(frame, suite, range(len(suite)), "BOOLEAN_ONLY") if not result.success
    ]
    results = _validate(frame, suite, failed, "COMPLETE") if failed else []
    return {number: sorted(result.result["unexpected_index_list"]) for number, result in results}


def _validate(
    frame: pd.DataFrame, suite: Sequence[Check], numbers: Sequence[int], detail: str
) -> list[tuple[int, Any]]:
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
        keys = pd.concat(check.shown, axis=1).loc[rows]
        repeats = keys[keys.duplicated()]
        key = ", ".join(f"{name} {value}" for name, value in repeats.iloc[0].items())
        return (
            f"{check.file}: row {repeats.index[0]} repeats {key} ({count(len(repeats), 'repeat')} in all). {check.cure}"
        )
    cells = ('"' + as_text(check.shown[0].loc[rows]) + '"').fillna("no value")
    first, *others = cells.unique()
    return (
        f"{check.file}: column {cells.name} has {first} in {count(int((cells == first).sum()), 'row')} "
        f"(first: row {rows[0]}){', ' if check.cause else ''}{check.cause}. "
        + (f"The same goes for {listing(others, 5)}. " if others else "")
        + check.cure
    )
