select
    centred.condition,
    parents.area_level,
    parents.area_code,
    centred.driver,
    study.is_synthetic,
    weighted_avg(centred.contribution, parents.fraction * centred.population) as contribution,
    {{ is_apportioned('parents.area_level') }} as is_apportioned,
    {{ area_key('parents.area_level', 'parents.area_code') }} as area_key
from {{ ref('centred_drivers') }} as centred
inner join {{ ref('base_area_parents') }} as parents on centred.area_code = parents.base_area_code
cross join {{ ref('study') }} as study
group by all
order by centred.condition, parents.area_level, parents.area_code, centred.driver
