"""How near each method comes to the respondents that it never saw."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.samples import samples_of
from prevalence.warehouse.validation.scores import SCORE_COLUMNS, score_rows
from prevalence.warehouse.validation.splits import validated_conditions
from prevalence.warehouse.validation.trial_estimates import Trials


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"), validated_conditions(run))
    trials = Trials(
        run.study,
        dbt.ref("validation_fits").df(),
        dbt.ref("validation_estimates"),
        dbt.ref("base_area_parents"),
        dbt.ref("target_strata"),
        dbt.ref("marginals"),
    )
    return typed(score_rows(trials, dbt.ref("stg_survey"), samples), **SCORE_COLUMNS)
