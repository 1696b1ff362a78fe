select * exclude (has_model) from {{ ref('area_comparison') }}
where has_model
order by condition, area_level, area_code
