"""One kind of input as one table: its rows, and a row of JSON under `finding` for each thing that the gate found."""

import json
from dataclasses import replace
from typing import Any

from prevalence.build.fingerprints import file_states
from prevalence.build.run import Run
from prevalence.build.stamps import unstamp_source
from prevalence.gate.inspection import read_kind, report
from prevalence.readers.folder import changed_meanwhile
from prevalence.readers.rows import stored
from prevalence.warehouse.tables import Relation, Row, Session, typed


def land(
    source: Relation, study: Relation, session: Session, columns: dict[str, Any], facts: Row | None = None, **more: Any
) -> Relation:
    """The `columns` exist whether or not the study has this input. `facts` are those of the inputs that it rests on."""
    [(kind,)], run = source.fetchall(), Run.of(study)
    folder, before = replace(run.folder(), facts=facts or {}, warehouse=session), file_states(run, kind)
    parts, problems = read_kind(run.study, folder, kind, **more)
    if changed := sorted({path for path, _ in before.items() ^ file_states(run, kind).items()}):
        raise changed_meanwhile(changed)
    [(when_stamped,)] = study.select("file_states").fetchall()
    if before != json.loads(when_stamped).get(kind, {}):
        unstamp_source(session, kind)
    findings = [{"finding": json.dumps(one, default=str)} for one in report(folder, problems)]
    queries = [f"select * exclude (_row) from ({part.sql_query()})" for part in parts]
    table = stored(session, typed(findings, **columns, finding=str))
    return session.sql(" union all by name ".join([f"select * from {table}", *queries]))


def date_of_head_counts(population: Relation) -> Row:
    [(dated,)] = population.aggregate("max((finding ->> 'dated')::date)").fetchall()
    return {"inputs.population": {"dated": dated}}
