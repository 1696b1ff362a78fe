"""Reading the published tables, whichever version published them."""

from typing import Any

from duckdb import DuckDBPyConnection

Rows = list[dict[str, Any]]


def _with_columns(table: str, **types: str) -> str:
    """A table, with nulls for any of these columns that a release from before they were added lacks."""
    columns = ", ".join(f"null::{kind} as {name}" for name, kind in types.items())
    return f"(from {table} union all by name select {columns} where false)"


CONDITIONS = f"""(
    select * replace (coalesce(has_model, true) as has_model) from {_with_columns("conditions", has_model="boolean")}
)"""
COMPARISON = _with_columns(
    "qof_comparison", register_doubt="varchar", unusual_list="varchar", period="varchar", is_doubtful="boolean"
)
FINDING = _with_columns(
    "case_finding",
    **dict.fromkeys(["register_doubt", "unusual_list", "period", "no_signal_reason", "low_since"], "varchar"),
    fitted_register="double",
    list_size="double",
    visit_order="bigint",
    is_low_across_the_board="boolean",
)
ESTIMATES = _with_columns(
    "prevalence_estimates", is_covariance_rebuilt="boolean", is_unsurveyed="boolean", is_extrapolated="boolean"
)
BASE_LEVEL = "(select any_value(area_level) from areas where placement = 'base')"


def rows(release: DuckDBPyConnection, sql: str, **parameters: object) -> Rows:
    found: Rows = release.sql(sql, params=parameters).to_arrow_table().to_pylist()
    return found


def table_names(release: DuckDBPyConnection) -> set[str]:
    """A release from before a table was added lacks it."""
    return {name for (name,) in release.sql("select table_name from duckdb_tables()").fetchall()}
