"""ROC areas, ROC curves, calibration and percentiles of risk."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.performance import PERCENTS, performance_rows
from prevalence.warehouse.risk.samples import samples_of


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"))
    figures = dict.fromkeys(
        ["roc_area", "standard_error", "lower_95", "upper_95", "crossing_cut_off", "crossing_value"], float
    )
    paired_test = dict.fromkeys(["area_lost", "area_lost_standard_error", "p_value"], float)
    lists = dict.fromkeys(
        ["cut_off", "sensitivity", "specificity", "risk_group", "respondents", "predicted", "observed", *PERCENTS],
        list[float],
    )
    rows = performance_rows(samples, dbt.ref("risk_fits").df(), run.study.thresholds.fewest_respondents)
    return typed(rows, condition=str, model=str, weighting=str, **figures, **paired_test, **lists)
