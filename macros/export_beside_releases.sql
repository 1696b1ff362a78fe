{#- For a report that must reach the user even when nothing is published. The working database is in OUT/work. -#}
{% macro export_beside_releases(relation, file_name) -%}
    {%- set folder = target.path.rpartition('/work/')[0] | replace("'", "''") -%}
    copy {{ relation }} to '{{ folder }}/{{ file_name }}' (header)
{%- endmacro %}
