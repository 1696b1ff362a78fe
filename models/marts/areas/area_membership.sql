select
    parents.base_area_code,
    parents.area_level,
    parents.area_code,
    parents.fraction,
    study.is_synthetic,
    {{ is_apportioned('parents.area_level') }} as is_apportioned,
    {{ area_key('parents.area_level', 'parents.area_code') }} as area_key
from {{ ref('base_area_parents') }} as parents
cross join {{ ref('study') }} as study
order by parents.base_area_code, parents.area_level, parents.area_code
