-- A batch holds about the same work, however many conditions and forecasts each area has.
with sizes as (
    select
        coalesce({{ var('batch_areas', 'null') }}, greatest(
            25000 // (select count(*) from {{ ref('study_conditions') }})
            // (select 2 + count(*) from {{ ref('forecast_periods') }}),
            250
        )) as areas
),

numbered as (
    select
        base_areas.area_code,
        (row_number() over (order by base_areas.area_code) - 1) // sizes.areas as batch
    from {{ ref('base_areas') }} as base_areas
    cross join sizes
)

select
    min(area_code) as first_area,
    max(area_code) as last_area
from numbered
group by batch
