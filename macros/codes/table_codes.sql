{#- Each factor's zones, whether its table has amounts or scores. -#}
{% macro table_codes() -%}
    select factor, zone_code from {{ ref('input_amounts') }}
    union distinct
    select factor, zone_code from {{ ref('input_scores') }}
{%- endmacro %}
