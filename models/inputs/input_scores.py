"""Zones' scores, for factors that are cut into quantiles."""

from prevalence.readers.local_tables import read_scores
from prevalence.warehouse import Arrow, Dbt, Run, Session, typed


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    return typed(read_scores(run.study, run.data_dir), factor=str, zone_code=str, score=float)
