select
    burden.*,
    study.is_synthetic,
    1 + abs(levels.position - most.position) as deprivation_order,
    {{ area_key('burden.area_level', 'burden.area_code') }} as area_key
from {{ ref('standardised_burden') }} as burden
cross join {{ ref('study') }} as study
inner join {{ ref('study_levels') }} as levels on study.deprivation_factor = levels.factor and burden.level = levels.level
inner join {{ ref('study_levels') }} as most on study.deprivation_factor = most.factor and study.most_deprived = most.level
order by burden.condition, burden.area_level, burden.area_code, deprivation_order
