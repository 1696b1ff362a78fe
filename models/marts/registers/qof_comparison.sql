select * from {{ ref('area_comparison') }}
order by condition, area_level, area_code
