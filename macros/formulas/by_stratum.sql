{#-
Yearly counts by the publisher's age bands, shared among the strata and ages that their condition covers. `scope` is
the prefix of the columns of study_conditions that hold those ages and sexes.
-#}
{% macro by_stratum(counts, scope='') -%}
    {%- set first_age = 'greatest(strata.first_age, conditions.' ~ scope ~ 'first_age)' -%}
    {%- set last_age = 'least(strata.last_age, conditions.' ~ scope ~ 'last_age)' -%}
    select
        counts.* exclude (per_year),
        strata.stratum_id,
        counts.per_year * {{ share_of_band('counts', first_age, last_age) }} as per_year
    from {{ counts }} as counts
    inner join {{ ref('study_conditions') }} as conditions on counts.condition = conditions.condition
    inner join {{ ref('study_strata') }} as strata on counts.sex = strata.sex
    where
        list_contains(conditions.{{ scope }}sexes, counts.sex)
        and greatest(counts.first_age, {{ first_age }}) <= least(counts.last_age, {{ last_age }})
{%- endmacro %}
