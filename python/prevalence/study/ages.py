"""Age bands, as publishers and studies write them."""

import re
from functools import cache
from typing import NamedTuple

OLDEST = 120

_CLOSED = re.compile(r"(\d+)(?:\s*(?:[_\s\u2013-]|to|and)\s*(\d+))?")
_OPEN = re.compile(r"(\d+)[\s_]*(?:\+|plus|(?:and|or)[\s_](?:over|older))")
_UP_TO = re.compile(r"(\d+)[\s_]*(?:and|or)[\s_](?:under|younger)")
_BELOW = re.compile(r"(?:under|less than|<)[\s_]*(\d+)")


class Ages(NamedTuple):
    """Whole years, both ends included."""

    first: int
    last: int

    def overlaps(self, other: "Ages") -> bool:
        return self.first <= other.last and other.first <= self.last


@cache
def parse_ages(label: str) -> Ages | None:
    """Read "16-24", "16_24", "Aged 16 to 24 years", "75+", "75_plus", "Under 5" or "42"; None for anything else."""
    text = re.sub(r"^aged?\s*|\s*(?:years?|yrs)\b", "", label.strip().lower())
    if match := _OPEN.fullmatch(text):
        ages = Ages(int(match[1]), OLDEST)
    elif match := _UP_TO.fullmatch(text):
        ages = Ages(0, int(match[1]))
    elif match := _BELOW.fullmatch(text):
        ages = Ages(0, int(match[1]) - 1)
    elif match := _CLOSED.fullmatch(text):
        ages = Ages(int(match[1]), int(match[2] or match[1]))
        if "and" in text and ages.last != ages.first + 1:
            return None
    else:
        return None
    return ages if ages.first <= ages.last <= OLDEST else None
