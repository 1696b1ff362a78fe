select
    estimates.*,
    estimates.area_level = study.base_level and estimates.area_code in (
        select sources.area_code from {{ ref('area_sources') }} as sources
        where not sources.is_present
    ) as is_missing_from_a_source
from {{ ref('area_estimates') }} as estimates
cross join {{ ref('study') }} as study
order by estimates.condition, estimates.area_level, estimates.area_code
