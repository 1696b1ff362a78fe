"""Each area's spread over the bootstrap replicates."""

from prevalence.warehouse import Arrow, Dbt, Session, typed
from prevalence.warehouse.estimates.bootstrap_areas import bootstrap_frame


def model(dbt: Dbt, session: Session) -> Arrow:
    [(threads,)] = session.sql("select current_setting('threads')").fetchall()
    levels = dbt.ref("study_levels")
    by_stratum = levels.filter("is_by_stratum").df()["factor"].tolist()
    rows = bootstrap_frame(
        dbt.ref("risk_replicates"),
        dbt.ref("risk_cells"),
        dbt.ref("area_cells"),
        dbt.ref("base_area_parents"),
        threads,
        by_stratum,
    )
    return typed(
        rows, condition=str, area_level=str, area_code=str, standard_error=float, lower_95=float, upper_95=float
    )
