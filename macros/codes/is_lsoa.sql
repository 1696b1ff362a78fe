{% macro is_lsoa(code) -%}
    regexp_full_match({{ code }}, '[EW]01\d{6}')
{%- endmacro %}
