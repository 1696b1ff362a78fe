{#- Ranges of base areas. Each holds about the same work, however many conditions, forecasts and cells there are. -#}
{% macro batches_for(cells) -%}
    with work as (
        select
            (select count(*) from {{ ref('study_conditions') }}) as conditions,
            (select 2 + count(*) from {{ ref('forecast_periods') }}) as passes,
            (select greatest(count(*), 1) from {{ cells }}) as cells
    ),

    sizes as (
        select
            least(
                greatest(25000 // greatest(conditions, 1) // passes, 250),
                greatest(4000000 // cells // passes, 10)
            ) as areas
        from work
    )

    select * from ({{ batches_of('sizes') }})
{%- endmacro %}


{#- Those ranges, from one row of `sizes` with the number of `areas` in each. -#}
{% macro batches_of(sizes) -%}
    with numbered as (
        select
            base_areas.area_code,
            (row_number() over (order by base_areas.area_code) - 1)
            // coalesce({{ var('batch_areas', 'null') }}, sizes.areas) as batch
        from {{ ref('base_areas') }} as base_areas
        cross join {{ sizes }} as sizes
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
