{#- A count's distance from its expected value, in standard deviations of chance alone, on the square-root scale. -#}
{% macro poisson_z(observed, expected) -%}
    2 * (sqrt({{ observed }}) - sqrt({{ expected }}))
{%- endmacro %}
