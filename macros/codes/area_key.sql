{#- One column that joins any table to `areas`, for tools that cannot join on two. -#}
{% macro area_key(level, code) -%}
    {{ level }} || ':' || {{ code }}
{%- endmacro %}
