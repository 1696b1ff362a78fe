"""Each model as blocks of cells, with the log odds that each cell adds."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.blocks import CELL_COLUMNS, cell_rows, with_survey_shares
from prevalence.warehouse.risk.samples import samples_of


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"), with_survey_shares(run.study))
    of_terms = dbt.ref("applied_coefficients").filter("centre is null").df()
    return typed(cell_rows(run.study, of_terms, samples), **CELL_COLUMNS)
