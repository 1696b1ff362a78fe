-- The people whom each condition's model covers, and those of them whom its register also covers.
with scopes as (
    select
        conditions.condition,
        strata.stratum_id,
        strata.sex,
        greatest(strata.first_age, conditions.first_age) as first_age,
        least(strata.last_age, conditions.last_age) as last_age,
        greatest(strata.first_age, conditions.first_age, conditions.register_first_age) as register_first_age
    from {{ ref('stg_conditions') }} as conditions
    inner join {{ ref('study_strata') }} as strata on list_contains(conditions.sexes, strata.sex)
)

select
    scopes.condition,
    counts.area_code,
    scopes.stratum_id,
    sum(counts.people * {{ share_of_band('counts', 'scopes.first_age', 'scopes.last_age') }}) as people,
    sum(
        counts.people * {{ share_of_band('counts', 'scopes.register_first_age', 'scopes.last_age') }}
    ) as register_people
from {{ ref('age_sex_counts') }} as counts
inner join scopes on counts.sex = scopes.sex
where
    counts.people > 0
    and greatest(counts.first_age, scopes.first_age) <= least(counts.last_age, scopes.last_age)
group by all
order by counts.area_code
