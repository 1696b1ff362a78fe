"""The date that a name or a financial year stands for, and the period that a date ends."""

import re
from datetime import date

# A publisher's revision, as in _1819_v2, does not hide the date.
_END = r"(?:_v\d+)?\b"


def date_of_years(period: str) -> date | None:
    """As in 2024-25."""
    return _end_of_financial_year(re.match(r"20(\d\d)[-/](?:20)?(\d\d)\b", period))


def date_in_name(name: str) -> date | None:
    """As in _2025-04, Mid-2024 or, for a financial year, _2425."""
    if month := re.search(rf"_(20\d\d)-(0[1-9]|1[0-2]){_END}", name):
        return date(int(month[1]), int(month[2]), 1)
    if year := re.match(r"mid-(20\d\d)\b", name, re.IGNORECASE):
        return date(int(year[1]), 6, 30)
    return _end_of_financial_year(re.search(rf"_(\d\d)(\d\d){_END}", name))


def period_of(day: date) -> str:
    """The financial year that ends on this day, or else its month."""
    return f"{day.year - 1}-{day:%y}" if (day.month, day.day) == (3, 31) else f"{day:%Y-%m}"


def _end_of_financial_year(years: re.Match[str] | None) -> date | None:
    return date(2000 + int(years[2]), 3, 31) if years and int(years[1]) + 1 == int(years[2]) else None
