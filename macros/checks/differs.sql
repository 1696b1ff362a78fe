{#- For tests: true if two numbers are more than 1e-9 apart (relatively, above 1), or either is null or NaN. -#}
{% macro differs(actual, expected) -%}
    not coalesce(
        isfinite({{ actual }}) and isfinite({{ expected }})
        and abs({{ actual }} - {{ expected }}) <= 1e-9 * greatest(abs({{ expected }}), 1),
        false
    )
{%- endmacro %}
