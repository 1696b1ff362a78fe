{#- Whether the areas of a level are made by sharing base areas out. -#}
{% macro is_apportioned(level) -%}
    {{ level }} in (
        select shared_out.area_level from {{ ref('study_area_levels') }} as shared_out
        where shared_out.placement = 'apportioned'
    )
{%- endmacro %}
