"""What one condition's rows of `model_validation` come to, in words."""

from collections.abc import Iterable
from typing import Any

_LEAST_COVERAGE, _LEAST_CORRELATION = 0.85, 0.3
_SETTINGS = {
    "independent": "the default",
    "raked": "estimation.joint: raked",
    "area_effects": "estimation.area_effects",
    "multilevel": "the condition's multilevel, with no covariates",
    "multilevel_with_covariates": "the condition's multilevel, with covariates",
}


def verdict(rows: Iterable[dict[str, Any]]) -> str:
    """Judged on held-out respondents, which is how a surveyed area's estimate is made."""
    scored = [row for row in rows if row["held_out"] == "respondents" and row["error"] is not None]
    chosen = next((row for row in scored if row["is_chosen"]), None)
    if chosen is None:
        return "The study's own method could not be scored."
    rivals = [row for row in scored if row["beats_chosen"] and row["method"] in _SETTINGS]
    text = f"The study's method misses held-out results by {100 * chosen['error']:.2f} points, "
    text += f"and the truth would miss them by {100 * chosen['yardstick_error']:.2f}. "
    if best := min(rivals, key=lambda row: row["error"], default=None):
        text += f"Another does better, at {100 * best['error']:.2f}: try {_SETTINGS[best['method']]}."
    else:
        text += "No other setting does clearly better."
    if chosen["correlation"] is not None and chosen["correlation"] < _LEAST_CORRELATION:
        text += f" The survey does not bear out its order of areas (correlation {chosen['correlation']:.2f})."
    if chosen["coverage"] < _LEAST_COVERAGE:
        text += f" Its confidence intervals cover only {chosen['coverage']:.0%} of them: do not use those for one area."
    return text
