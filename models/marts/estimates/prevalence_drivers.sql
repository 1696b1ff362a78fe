with parts as not materialized (
    select
        *,
        population * contribution as cases
    from {{ ref('centred_drivers') }}
),

totals as (
    {{ rolled_up('parts', ['condition', 'driver'], ['population', 'cases']) }}
)

select
    totals.condition,
    totals.area_level,
    totals.area_code,
    totals.driver,
    study.is_synthetic,
    totals.cases / totals.population as contribution,
    {{ is_apportioned('totals.area_level') }} as is_apportioned,
    {{ area_key('totals.area_level', 'totals.area_code') }} as area_key
from totals
semi join {{ ref('area_estimates') }} using (condition, area_level, area_code)
cross join {{ ref('study') }} as study
order by totals.condition, totals.area_level, totals.area_code, totals.driver
