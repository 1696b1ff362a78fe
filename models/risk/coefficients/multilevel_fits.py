"""The multilevel models. They rest on the areas' covariates as well as the survey, so a refresh fits them again."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.multilevel_rows import MULTILEVEL_COLUMNS, multilevel_rows, with_multilevel_fits
from prevalence.warehouse.risk.samples import samples_of


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"), with_multilevel_fits(run.study))
    rows = multilevel_rows(run, samples, dbt.ref("risk_coefficients").df(), dbt.ref("covariate_values").df())
    return typed(rows, **MULTILEVEL_COLUMNS)
