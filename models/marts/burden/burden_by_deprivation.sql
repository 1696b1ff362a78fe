-- A model's error differs from level to level, and is known only for the area. A proxy's is the same at every level.
select
    burden.condition,
    burden.area_level,
    burden.area_code,
    burden.level,
    burden.population,
    burden.cases,
    burden.yld,
    burden.yll,
    burden.daly,
    burden.yld_rate,
    burden.daly_rate,
    study.is_synthetic,
    1 + abs(levels.position - most.position) as deprivation_order,
    {{ is_apportioned('burden.area_level') }} as is_apportioned,
    {{ rate_limits('burden', 'estimates') }}
    {{ area_key('burden.area_level', 'burden.area_code') }} as area_key
from {{ ref('standardised_burden') }} as burden
cross join {{ ref('study') }} as study
inner join {{ ref('study_levels') }} as levels
    on study.deprivation_factor = levels.factor and burden.level = levels.level
inner join {{ ref('study_levels') }} as most
    on study.deprivation_factor = most.factor and study.most_deprived = most.level
inner join {{ ref('condition_methods') }} as methods on burden.condition = methods.condition
left join {{ ref('area_limits') }} as estimates
    on
        burden.condition = estimates.condition
        and burden.area_level = estimates.area_level
        and burden.area_code = estimates.area_code
        and estimates.period_id = 0
        and methods.unraked = 'proxy'
order by burden.condition, burden.area_level, burden.area_code, deprivation_order
