"""The sine waves of each trial."""

from prevalence.warehouse import Arrow, Dbt, Session, typed
from prevalence.warehouse.risk.waves import WAVE_COLUMNS, wave_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    return typed(wave_rows(dbt.ref("validation_cells"), dbt.ref("validation_offsets")), **WAVE_COLUMNS)
