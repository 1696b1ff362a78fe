"""Each candidate's metrics, and the way through the flowchart."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.choice import choice_rows, chosen_by_criteria
from prevalence.warehouse.risk.samples import samples_of


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"), chosen_by_criteria(run.study))
    rows = choice_rows(run.study, samples, dbt.ref("candidate_fits").df(), dbt.ref("candidate_estimates").df())
    metrics = dict.fromkeys(["cases_per_variable", "small_group_share", "largest_relative_error", "roc_area"], float)
    decisions = {"step": int, "criterion": str, "alternative": int, "decision": str, "reason": str}
    bins = dict.fromkeys(["risk_group", "respondents", "predicted", "observed", "standard_error"], list[float])
    candidates = {"candidate": int, "terms": list[str], **metrics, "modifiable_variables": int, "fails": str}
    return typed(rows, condition=str, **candidates, **decisions, **bins)
