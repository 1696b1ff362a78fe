{#- Yearly counts by the publisher's age bands, shared among the strata and ages that their condition covers. -#}
{% macro by_stratum(counts) -%}
    select
        counts.* exclude (per_year),
        strata.stratum_id,
        counts.per_year * {{ share_of_band(
            'counts', 'greatest(strata.first_age, conditions.first_age)', 'least(strata.last_age, conditions.last_age)'
        ) }} as per_year
    from {{ counts }} as counts
    inner join {{ ref('study_conditions') }} as conditions on counts.condition = conditions.condition
    inner join {{ ref('study_strata') }} as strata on counts.sex = strata.sex
    where
        list_contains(conditions.sexes, counts.sex)
        and greatest(counts.first_age, strata.first_age, conditions.first_age)
        <= least(counts.last_age, strata.last_age, conditions.last_age)
{%- endmacro %}
