"""Each driver's part in the change of each base area's prevalence since the last release."""

import pandas as pd

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.comparison.changes import change_frames, in_both_releases
from prevalence.warehouse.estimates.drivers import applied_models


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    pairs = in_both_releases(run.study, dbt.ref("base_estimates"), dbt.ref("previous_release"))
    kept = session.from_arrow(typed(pairs, target_id=int))
    models = applied_models(
        run.study,
        dbt.ref("risk_cells").df(),
        dbt.ref("risk_waves").df(),
        dbt.ref("stratum_estimates").join(kept, "target_id", "semi"),
        dbt.ref("marginals"),
        dbt.ref("targets"),
    )
    rows = pd.concat([pd.DataFrame(), *change_frames(run, session, pairs, models)])
    figures = dict.fromkeys(["previous_people", "people", "previous_prevalence", "change"], float)
    return typed(rows, condition=str, area_code=str, driver=str, **figures)
