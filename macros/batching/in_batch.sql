{#- The rows of a table with area codes that belong to the batch being built. Large tables are in that order. -#}
{% macro areas_in_batch(relation) -%}
    (
        select * from {{ relation }}
        where
            getvariable('first_area') is null
            or area_code between getvariable('first_area')::varchar and getvariable('last_area')::varchar
    )
{%- endmacro %}


{#- The same for a table with target ids. They run in order of area, so a batch reads one stretch of it. -#}
{% macro targets_in_batch(relation) -%}
    (
        select * from {{ relation }}
        where target_id in (select batch.target_id from {{ areas_in_batch(ref('targets')) }} as batch)
    )
{%- endmacro %}
