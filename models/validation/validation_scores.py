"""How near each method comes to the respondents that it never saw."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.samples import samples_of
from prevalence.warehouse.validation.scores import SCORE_COLUMNS, score_rows
from prevalence.warehouse.validation.splits import validated_conditions


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    rows = score_rows(
        run.study,
        dbt.ref("stg_survey"),
        samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"), validated_conditions(run)),
        dbt.ref("validation_fits").df(),
        dbt.ref("validation_moves"),
        dbt.ref("validation_totals").df(),
        dbt.ref("area_totals"),
    )
    return typed(rows, **SCORE_COLUMNS)
