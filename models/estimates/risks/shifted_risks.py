"""Risks after regional effects, false negatives and benchmarks, for the conditions that have any."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.estimates.shifts import shift_frame


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    rows = shift_frame(
        run.study,
        dbt.ref("stratum_risks"),
        dbt.ref("base_area_parents"),
        dbt.ref("region_effects").df(),
        dbt.ref("risk_adjustments").df(),
        dbt.ref("stratum_populations"),
    )
    shifts = dict.fromkeys(["region_shift", "missed_shift", "benchmark_shift"], float)
    return typed(rows, target_id=int, stratum_id=int, risk=float, is_withheld=bool, **shifts)
