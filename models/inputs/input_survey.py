"""The survey as each condition sees it. These rows are about people, and are never published."""

from prevalence.readers.survey import LEVEL_PREFIX, RATIO_PREFIX
from prevalence.study import SEX
from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.landing import landed


def model(dbt: Dbt, session: Session) -> Arrow:
    dbt.ref("input_checks")
    run = Run.of(dbt.ref("study"))
    rows = landed(run, "survey")
    levels = {column: str for column in [LEVEL_PREFIX + SEX, *rows.columns] if column.startswith(LEVEL_PREFIX)}
    ratios = {column: float for column in rows.columns if column.startswith(RATIO_PREFIX)}
    return typed(
        rows,
        condition=str,
        wave=str,
        file_row=int,
        stratum=str,
        psu=str,
        household=str,
        weight=float,
        outcome=bool,
        exclusion=str,
        has_evidence=bool,
        evidence_weight=float,
        **levels,
        **ratios,
    )
