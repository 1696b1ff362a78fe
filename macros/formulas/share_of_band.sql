{#- The share of a band's years that lie between two ages, both included: bands are split evenly by year. -#}
{% macro share_of_band(band, first_age, last_age) -%}
    greatest(least({{ band }}.last_age, {{ last_age }}) - greatest({{ band }}.first_age, {{ first_age }}) + 1, 0)
    / ({{ band }}.last_age - {{ band }}.first_age + 1)
{%- endmacro %}
