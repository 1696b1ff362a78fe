{% macro is_named_total(code) -%}
    regexp_full_match({{ code }}, '(?i)(grand )?totals?:?')
{%- endmacro %}
