"""The Shapley value of age and sex, and of each risk factor and part of an offset, in each base area."""

import pandas as pd

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.estimates.drivers import applied_models, from_the_nation


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    models = applied_models(
        run.study,
        dbt.ref("risk_cells").df(),
        dbt.ref("risk_waves").df(),
        dbt.ref("stratum_estimates"),
        dbt.ref("marginals"),
        dbt.ref("targets"),
    )
    rows = pd.concat([pd.DataFrame(), *map(from_the_nation, models)])
    return typed(rows, target_id=int, driver=str, shapley_value=float)
