"""Each condition's local model, with its covariance."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.coefficients import COEFFICIENT_COLUMNS, local_rows
from prevalence.warehouse.risk.nation import Areas


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    rows = local_rows(
        run,
        dbt.ref("risk_fits").df(),
        Areas(
            dbt.ref("national_shares").df(),
            dbt.ref("known_areas"),
            dbt.ref("stratum_populations"),
            dbt.ref("marginals"),
        ),
        dbt.ref("proxy_rates").df(),
        dbt.ref("stg_survey"),
        dbt.ref("stratum_rates").df(),
    )
    return typed(rows, model_id=int, **COEFFICIENT_COLUMNS, partial_root=list[float], source=str)
