"""Each method's model, fitted on each part of the survey. There are none unless the build validates."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.samples import samples_of
from prevalence.warehouse.validation.splits import validated_conditions
from prevalence.warehouse.validation.trials import TRIAL_COLUMNS, trial_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"), validated_conditions(run))
    rows = trial_rows(
        run.study, dbt.ref("stg_survey"), samples, dbt.ref("risk_coefficients").df(), dbt.ref("covariate_values").df()
    )
    return typed(rows, **TRIAL_COLUMNS)
