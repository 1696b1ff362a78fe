{#- Each area's second code in the hierarchy, such as ONS's for an ICB. -#}
{% macro other_codes() -%}
    select
        area_level,
        code as area_code,
        min(boundary_code) as boundary_code
    from {{ ref('input_hierarchy') }}
    group by all
{%- endmacro %}
