{#- Ranges of base areas. Each holds about the same work, however many conditions, cells and `passes` there are. -#}
{% macro batches_for(cells, passes=none) -%}
    with work as (
        select
            (select count(*) from {{ ref('study_conditions') }}) as conditions,
            ({{ passes or 'select 2 + count(*) from ' ~ ref('forecast_periods') }}) as passes,
            (select greatest(count(*), 1) from {{ cells }}) as cells
    ),

    sizes as (
        select
            coalesce({{ var('batch_areas', 'null') }}, least(
                greatest(25000 // greatest(conditions, 1) // passes, 250),
                greatest(4000000 // cells // passes, 10)
            )) as areas
        from work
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
{%- endmacro %}


{#- Builds a model once for each of those ranges. -#}
{% macro batched_by(batches) -%}
    {{ config(materialized='batched', meta={'batches': batches}) }}
    -- depends_on: {{ ref(batches) }}
{%- endmacro %}
