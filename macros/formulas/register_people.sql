{#- Those in a row of head counts who are of a register's ages and sexes. -#}
{% macro register_people(counts, register) -%}
    {{ counts }}.people * coalesce(list_contains({{ register }}.qof_sexes, {{ counts }}.sex), true)::integer
    * {{ share_of_band(counts, register ~ '.register_first_age', register ~ '.register_last_age') }}
{%- endmacro %}
