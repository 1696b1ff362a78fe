{{ config(materialized='view') }}

-- An "unallocated" area is a remainder, not a place, so it takes no part in the statistics.
select
    comparison.condition,
    comparison.area_level,
    comparison.model_prevalence,
    comparison.qof_prevalence,
    comparison.expected_prevalence
from {{ ref('area_comparison') }} as comparison
inner join {{ ref('area_tree') }} as areas using (area_level, area_code)
where comparison.has_model and comparison.status = 'compared' and not areas.is_unallocated
