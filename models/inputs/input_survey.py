"""The survey as each condition sees it. These rows are about people, and are never published."""

from prevalence.readers.survey import LEVEL_PREFIX, read_survey
from prevalence.study import SEX
from prevalence.warehouse import Arrow, Dbt, Run, Session, typed


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    rows = read_survey(run.study, run.data_dir)
    levels = {column: str for column in [LEVEL_PREFIX + SEX, *rows.columns] if column.startswith(LEVEL_PREFIX)}
    return typed(
        rows,
        condition=str,
        wave=str,
        file_row=int,
        stratum=str,
        psu=str,
        weight=float,
        outcome=bool,
        exclusion=str,
        **levels,
    )
