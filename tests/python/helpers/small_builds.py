"""Building a drawn study, which may be refused only on grounds that its settings give."""

from itertools import count

import duckdb

from prevalence.errors import InputError

LIMITS = ("min_age", "max_age", "sexes")


def grounds_for_refusal(study):
    """What a refusal may say, given what the study asks for."""
    choices, benchmark = study.choices, study.condition.get("benchmark")
    is_fitted, is_narrowed = choices["source"] == "fitted", any(key in study.condition for key in LIMITS)
    lacks_people = choices["without_counts"] or (choices["without_homes"] and choices["is_apportioned"])
    grounds = {
        "estimation.joint: raking": choices["rakes"] and not is_fitted,
        "a what-if holds the model as it is": choices["rakes"] and choices["what_if"],
        "estimation.area_effects: these come": choices["has_area_effects"] and not is_fitted,
        "which raking replaces": choices["multilevel"] and choices["rakes"],
        "own result a second time": choices["multilevel"] and choices["has_area_effects"],
        "fit the model on all the survey's areas": choices["multilevel"] == "covariate"
        and choices["covered_districts"] < 4,
        "qof_sexes": choices["qof_sexes"] == "female" and choices["sexes"] == "male",
        "withhold_below": choices["withholds"] and (benchmark or "proxy" in choices["source"]),
        "its figures are for everyone": benchmark and is_narrowed and benchmark.get("among") == "everyone",
        'Add "among: reported"': is_narrowed and (benchmark or choices["source"] == "stated_proxy"),
        "would be met by a part of it": choices["covered_districts"] < 4
        and (benchmark or "proxy" in choices["source"]),
        "Give its prevalence instead": benchmark and "cases" in benchmark and lacks_people,
        "more cases than people": "proxy" in choices["source"],
    }
    return [words for words, applies in grounds.items() if applies]


class Builds:
    def __init__(self, folder):
        self._folders, self.last_refusal = (folder / str(number) for number in count()), None

    def __call__(self, study, is_tested=False, validate=False):
        """None if the study is refused, with good reason."""
        warehouse = study.warehouse(next(self._folders), validate)
        try:
            warehouse.ref("prevalence_estimates")
            for checks in ("shift_checks", "disclosure_checks"):
                for message in warehouse.query(f"from {checks} where outcome = 'error'")["message"]:
                    raise InputError(message)
            assert not is_tested or warehouse.failing_tests() == []
        except (InputError, duckdb.InvalidInputException) as error:
            self.last_refusal = next((words for words in grounds_for_refusal(study) if words in str(error)), None)
            if not self.last_refusal:
                raise
            return None
        return warehouse
