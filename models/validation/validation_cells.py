"""Each trial as blocks of cells."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.blocks import CELL_COLUMNS, cell_rows, with_survey_shares
from prevalence.warehouse.risk.samples import samples_of


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    names = with_survey_shares(run.study) if run.validates else []
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"), names)
    of_terms = dbt.ref("validation_fits").filter("parameter is not null and centre is null").df()
    return typed(cell_rows(run.study, of_terms, samples), **CELL_COLUMNS)
