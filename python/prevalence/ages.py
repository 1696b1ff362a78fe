"""Age bands, as publishers and studies write them."""

import re
from typing import NamedTuple

OLDEST = 120

_CLOSED = re.compile(r"(\d+)(?:\s*(?:_|-|\u2013|to)\s*(\d+))?")
_OPEN = re.compile(r"(\d+)[\s_]*(?:\+|plus|(?:and|or)[\s_](?:over|older))")


class Ages(NamedTuple):
    """Whole years, both ends included."""

    first: int
    last: int

    def overlaps(self, other: "Ages") -> bool:
        return self.first <= other.last and other.first <= self.last


def parse_ages(label: str) -> Ages | None:
    """Read "16-24", "16_24", "Aged 16 to 24 years", "75+", "75_plus" or "42"; None for anything else."""
    text = re.sub(r"^aged?\s*|\s*(?:years?|yrs)\b", "", label.strip().lower())
    if match := _OPEN.fullmatch(text):
        ages = Ages(int(match[1]), OLDEST)
    elif match := _CLOSED.fullmatch(text):
        ages = Ages(int(match[1]), int(match[2] or match[1]))
    else:
        return None
    return ages if ages.first <= ages.last <= OLDEST else None
