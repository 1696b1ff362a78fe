"""Where raking and area effects take their trials' risks."""

from prevalence.warehouse import Arrow, Dbt, Run, Session
from prevalence.warehouse.risk.samples import samples_of
from prevalence.warehouse.validation.moves import move_table
from prevalence.warehouse.validation.splits import validated_conditions


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    return move_table(
        run.study,
        dbt.ref("stg_survey"),
        samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"), validated_conditions(run)),
        dbt.ref("validation_fits").df(),
        dbt.ref("validation_risks"),
        dbt.ref("target_strata"),
        dbt.ref("marginals"),
        dbt.ref("base_area_parents"),
    )
