{#-
For the checks, which must reach the user even when nothing is published. The working database is in OUT/work.
A cell that a spreadsheet would run as a formula gets an apostrophe in front.
-#}
{% macro export_beside_releases(relation, file_name) -%}
    {%- set folder = target.path.rpartition('/work/')[0] | replace("'", "''") -%}
    copy (
        select * replace (
            {%- for column in ['subject', 'message'] %}
                regexp_replace({{ column }}, '^([-=+@\t\r])', '''\1') as {{ column }}{{ ',' if not loop.last }}
            {%- endfor %}
        )
        from {{ relation }}
    ) to '{{ folder }}/{{ file_name }}' (header)
{%- endmacro %}
