with numbered as (
    select
        area_code,
        (row_number() over (order by area_code) - 1) // {{ var('batch_areas', 1000) }} as batch
    from {{ ref('base_areas') }}
)

select
    min(area_code) as first_area,
    max(area_code) as last_area
from numbered
group by batch
