-- As in area_shares, an area with a withheld estimate has no rows.
select
    study.base_level as area_level,
    whole.area_code,
    whole.factor,
    whole.score,
    whole.level,
    study.is_synthetic,
    {{ area_key('study.base_level', 'whole.area_code') }} as area_key
from {{ ref('whole_area_levels') }} as whole
cross join {{ ref('study') }} as study
anti join {{ ref('base_estimates') }} as base on whole.area_code = base.area_code and base.exclusion = 'withheld'
order by whole.factor, whole.area_code
