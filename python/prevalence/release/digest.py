"""A build's warnings for a person to read: each fact once, and first those that bear on the most numbers."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

Check = Mapping[str, Any]

# Roughly what part of the published numbers is at stake if a check falls short for all that it looks at.
# Any other check bears on the estimates themselves, and so on everything.
_REACH = {
    "detection_ratio_is_plausible": 0.9,
    "model_covers_register_ages": 0.8,
    "register_list_is_of_its_ages": 0.7,
    "areas_are_projected": 0.6,
    "areas_have_a_register": 0.5,
    "registers_are_plausible": 0.5,
    "register_list_matches_counts": 0.5,
    "registers_are_the_latest": 0.5,
    "lists_are_ordinary": 0.5,
    "burden_is_of_current_illness": 0.3,
    "questions_are_answered": 0.3,
    "register_has_signals": 0.2,
    "intervals_agree": 0.2,
    "replicates_are_kept": 0.2,
    "dates_are_close": 0.1,
    "bootstrap_applies": 0.1,
    "selection_tests_are_possible": 0.1,
    "areas_have_a_shape": 0.1,
    "level_has_boundaries": 0.01,
    "file_is_readable": 0.001,
}
# These count what is at fault, but one fault is enough to bear on every area.
_BEAR_ON_ALL = ("areas_cover_regions",)
_COUNTED = re.compile(r"([\d,]+ of [\d,]+ )?(.*)", re.DOTALL)


class Point(NamedTuple):
    text: str
    # From 0 to 1.
    weight: float


def weight_of(check: Check) -> float:
    share = 1 if check["check_name"] in _BEAR_ON_ALL else check["affected"] / max(check["total"], 1)
    return float(_REACH.get(check["check_name"], 1) * share)


def digest(warnings: Iterable[Check]) -> list[Point]:
    """Warnings that differ only in their subject and its counts become one."""
    alike: dict[tuple[str, str], dict[str, list[Check]]] = defaultdict(lambda: defaultdict(list))
    points = []
    for check in warnings:
        opening = f"{check['subject']}: "
        if check["message"].startswith(opening) and (parts := _COUNTED.fullmatch(check["message"][len(opening) :])):
            alike[check["check_name"], parts[2]][parts[1] or ""].append(check)
        else:
            points.append(Point(check["message"], weight_of(check)))
    for (_, meaning), by_counts in alike.items():
        subjects = [f"{', '.join(one['subject'] for one in own)}: {counts}" for counts, own in by_counts.items()]
        weight = max(weight_of(one) for own in by_counts.values() for one in own)
        points.append(Point("and ".join(subjects) + meaning, weight))
    return sorted(points, key=lambda point: (-point.weight, point.text))
