"""Each candidate as blocks of cells."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.blocks import CELL_COLUMNS, cell_rows
from prevalence.warehouse.risk.choice import chosen_by_criteria
from prevalence.warehouse.risk.samples import samples_of


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"), chosen_by_criteria(run.study))
    return typed(cell_rows(run.study, dbt.ref("candidate_fits").df(), samples), **CELL_COLUMNS)
