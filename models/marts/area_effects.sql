select
    regions.*,
    study.is_synthetic,
    {{ area_key('regions.area_level', 'regions.area_code') }} as area_key
from {{ ref('region_effects') }} as regions
cross join {{ ref('study') }} as study
order by regions.condition, regions.area_code
