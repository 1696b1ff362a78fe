select distinct
    base.condition,
    study.base_level as area_level,
    base.area_code,
    raked.sweeps,
    raked.largest_miss,
    raked.is_converged,
    raked.effective_sample_size,
    base.is_raked,
    study.is_synthetic,
    {{ area_key('study.base_level', 'base.area_code') }} as area_key
from {{ ref('raked_risks') }} as raked
inner join {{ ref('base_estimates') }} as base using (target_id)
cross join {{ ref('study') }} as study
where base.cases is not null
order by base.condition, base.area_code
