"""Which warnings a person is shown."""

import pandas as pd

from prevalence.release.digest import digest
from prevalence.release.releases import QUALITY_FILE
from prevalence.release.summary import check_facts, describe_release


def warning(name, subject, affected, total, meaning):
    message = f"{subject}: {affected:,} of {total:,} {meaning}."
    return {"check_name": name, "subject": subject, "affected": affected, "total": total, "message": message}


def unestimated(condition, areas):
    return warning("areas_are_estimated", condition, areas, 6239, "areas have no estimate")


def test_one_fact_is_told_once():
    points = digest([unestimated("asthma", 15), unestimated("gout", 15), unestimated("stroke", 1200)])
    assert [one.text for one in points] == [
        "asthma, gout: 15 of 6,239 and stroke: 1,200 of 6,239 areas have no estimate."
    ]


def test_those_that_change_most_come_first_and_are_never_cut(tmp_path):
    slight = [warning(f"a{number}", "a.csv", 1, 1000, f"rows have fault {number}") for number in range(6)]
    grave = [warning(f"z{number}", "z.csv", 90 + number, 100, f"rows have fault {number}") for number in range(5)]
    forecasts = warning("areas_are_projected", "inputs.projections", 309, 309, "") | {"message": "No forecasts."}
    pd.DataFrame([*slight, forecasts, *grave]).assign(outcome="warning").to_csv(tmp_path / QUALITY_FILE)
    facts = check_facts(tmp_path) | {"is_synthetic": False, "conditions": [], "registers": []}
    facts |= {"folder": "", "report": None}
    lines = describe_release(facts)
    assert lines[:6] == [f"Warning: {one['message']}" for one in [*grave[::-1], forecasts]]
    assert lines[6].startswith("These are the first 6 of 12 warnings.")
    assert len(facts["warnings"]) == 12
