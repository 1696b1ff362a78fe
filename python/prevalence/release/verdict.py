"""What one condition's rows of `model_validation` come to, in words."""

from typing import Any

_LEAST_COVERAGE, _LEAST_CORRELATION = 0.85, 0.3
_SETTINGS = {
    "independent": "the default",
    "raked": "estimation.joint: raked",
    "area_effects": "estimation.area_effects",
    "multilevel": "the condition's multilevel, with no covariates",
    "multilevel_with_covariates": "the condition's multilevel, with covariates",
}


def headline(rows: list[dict[str, Any]]) -> dict[str, Any] | None:
    """The study's own scores, in the test that stands for most of its areas. Some stored releases do not say which."""
    is_unsurveyed = any(row["held_out"] == "areas" and row.get("share_of_areas", 0) > 0.5 for row in rows)
    held_out = "areas" if is_unsurveyed else "respondents"
    own = (row for row in rows if row["held_out"] == held_out and row["is_chosen"] and row["error"] is not None)
    return next(own, None)


def verdict(rows: list[dict[str, Any]]) -> str:
    if (chosen := headline(rows)) is None:
        return "The study's own method could not be scored."
    scored = [row for row in rows if row["held_out"] == chosen["held_out"] and row["error"] is not None]
    rivals = [row for row in scored if row["beats_chosen"] and row["method"] in _SETTINGS]
    is_unsurveyed = chosen["held_out"] == "areas"
    text = "Most of the areas have no respondents, so whole areas are held out. " if is_unsurveyed else ""
    text += f"The study's method misses held-out results by {100 * chosen['error']:.2f} points, "
    text += f"and the truth would miss them by {100 * chosen['yardstick_error']:.2f}. "
    if best := min(rivals, key=lambda row: row["error"], default=None):
        text += f"Another does better, at {100 * best['error']:.2f}: try {_SETTINGS[best['method']]}."
    else:
        text += "No other setting does clearly better."
    if chosen["correlation"] is not None and chosen["correlation"] < _LEAST_CORRELATION:
        text += f" The survey does not bear out its order of areas (correlation {chosen['correlation']:.2f})."
    if chosen["coverage"] < _LEAST_COVERAGE:
        text += f" Its limits cover only {chosen['coverage']:.0%} of them: do not rely on those for one area."
    return text
