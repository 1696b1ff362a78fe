{#-
Raised rather than returned, because dbt shows a failing test's row count but not its rows. It is raised in the
filter, since a column that dbt only counts is never worked out.
-#}
{% macro raise_quality_errors(checks) -%}
    {%- set opening = '`dbt retry` does not read the files again, so this may be mended. Run `dbt build`.\n' -%}
    select count(*) as problems
    from {{ checks }}
    where outcome = 'error'
    having if(count(*) > 0, error(
        '{{ opening if is_retry() }}' || string_agg(message, chr(10) order by subject, check_name)
    ), false)
{%- endmacro %}
