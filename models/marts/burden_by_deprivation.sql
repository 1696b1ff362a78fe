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
    burden.yld_rate_lower_95,
    burden.yld_rate_upper_95,
    burden.daly_rate,
    burden.daly_rate_lower_95,
    burden.daly_rate_upper_95,
    study.is_synthetic,
    1 + abs(levels.position - most.position) as deprivation_order,
    {{ area_key('burden.area_level', 'burden.area_code') }} as area_key
from {{ ref('standardised_burden') }} as burden
cross join {{ ref('study') }} as study
inner join {{ ref('study_levels') }} as levels
    on study.deprivation_factor = levels.factor and burden.level = levels.level
inner join {{ ref('study_levels') }} as most
    on study.deprivation_factor = most.factor and study.most_deprived = most.level
order by burden.condition, burden.area_level, burden.area_code, deprivation_order
