"""Rounding that fits the uncertainty, as macros for the report's queries.

A figure keeps the first digit of a quarter of its 95% interval, which is about a standard error: 11,912,076 with limits
570,000 either side is 11,900,000. It always has two to four significant figures, and two if it has no limits.
"""

from duckdb import DuckDBPyConnection

_MACROS = {
    # As a share of the figure. `least` passes over a null.
    "error_of(figure, lower, upper)": "greatest(least((upper - lower) / 4 / nullif(figure, 0), 0.1), 0.001)",
    "digits_for(error)": "-floor(log10(greatest(error, 1e-9)))::integer",
    # A gap has the error of the expected cases that it is a part of. It keeps a digit, so as not to pass for none.
    "rounded_part(part, whole, error)": """
        round(part, least(digits_for(least(abs(whole) * error, abs(part))), 0))::bigint
    """,
    "rounded(amount, error)": "rounded_part(amount, amount, error)",
    # Decimal places of a percentage, which all of a condition's share so that a column of them lines up.
    "places_for(prevalence, error)": "least(greatest(digits_for(100 * median(prevalence * error)), 1), 2)",
}


def add_rounding(release: DuckDBPyConnection) -> None:
    release.execute("; ".join(f"create or replace temp macro {name} as {body}" for name, body in _MACROS.items()))
