select
    regions.condition,
    regions.area_level,
    regions.area_code,
    regions.synthetic_prevalence,
    regions.direct_prevalence,
    regions.direct_standard_error,
    regions.variance,
    regions.direct_weight,
    regions.effect,
    regions.standard_error,
    regions.prevalence,
    study.is_synthetic,
    {{ area_key('regions.area_level', 'regions.area_code') }} as area_key
from {{ ref('region_effects') }} as regions
cross join {{ ref('study') }} as study
order by regions.condition, regions.area_code
