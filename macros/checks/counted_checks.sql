{#- Rows for data_quality from checks that count the affected among a total, and say what that means. -#}
{% macro counted_checks(checks, is_error='false') -%}
    select
        check_name,
        condition as subject,
        case when {{ is_error }} then 'error' when affected > 0 then 'warning' else 'pass' end as outcome,
        affected,
        total,
        format('{}: {:,} of {:,} {}.', condition, affected, total, meaning) as message
    from {{ checks }}
{%- endmacro %}
