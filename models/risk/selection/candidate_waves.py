"""The sine waves that add up to expit, over the log odds of each candidate."""

from prevalence.warehouse import Arrow, Dbt, Session, typed
from prevalence.warehouse.risk.waves import WAVE_COLUMNS, wave_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    return typed(wave_rows(dbt.ref("candidate_cells")), **WAVE_COLUMNS)
