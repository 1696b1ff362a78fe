select * from {{ ref('area_changes') }}
order by condition, area_level, area_code
