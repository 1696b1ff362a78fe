{#- A cell that a spreadsheet would run as a formula gets an apostrophe in front. -#}
{% macro as_spreadsheet_text(column) -%}
    regexp_replace({{ column }}, '^([-=+@\t\r])', '''\1')
{%- endmacro %}

{#- For the checks, which must reach the user even when nothing is published. The working database is in OUT/work. -#}
{% macro export_beside_releases(relation, file_name) -%}
    {%- set folder = target.path.rsplit('/', 2)[0] | replace("'", "''") -%}
    copy (
        select * replace (
            {{ as_spreadsheet_text('subject') }} as subject,
            {{ as_spreadsheet_text('message') }} as message
        )
        from {{ relation }}
    ) to '{{ folder }}/{{ file_name }}' (header)
{%- endmacro %}
