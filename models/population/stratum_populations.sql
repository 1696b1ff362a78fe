-- The people whom each condition reports on, and those of them whom its register also covers. Risks are worked out
-- for the estimated people, who are the same unless a benchmark is for more ages or sexes than are reported.
with scopes as (
    select
        conditions.condition,
        strata.stratum_id,
        strata.sex,
        list_contains(conditions.sexes, strata.sex)::integer as is_reported,
        coalesce(list_contains(conditions.qof_sexes, strata.sex), true)::integer as is_registered,
        greatest(strata.first_age, conditions.first_age) as first_age,
        least(strata.last_age, conditions.last_age) as last_age,
        greatest(strata.first_age, conditions.first_age, conditions.register_first_age) as register_first_age,
        greatest(strata.first_age, conditions.estimated_first_age) as estimated_first_age,
        least(strata.last_age, conditions.estimated_last_age) as estimated_last_age
    from {{ ref('stg_conditions') }} as conditions
    inner join {{ ref('study_strata') }} as strata on list_contains(conditions.estimated_sexes, strata.sex)
)

select
    scopes.condition,
    counts.area_code,
    scopes.stratum_id,
    sum(
        counts.people * scopes.is_reported * {{ share_of_band('counts', 'scopes.first_age', 'scopes.last_age') }}
    ) as people,
    sum(
        counts.people * scopes.is_reported * scopes.is_registered
        * {{ share_of_band('counts', 'scopes.register_first_age', 'scopes.last_age') }}
    ) as register_people,
    sum(
        counts.people * {{ share_of_band('counts', 'scopes.estimated_first_age', 'scopes.estimated_last_age') }}
    ) as estimated_people
from {{ ref('age_sex_counts') }} as counts
inner join scopes on counts.sex = scopes.sex
where
    counts.people > 0
    and greatest(counts.first_age, scopes.estimated_first_age) <= least(counts.last_age, scopes.estimated_last_age)
group by all
order by counts.area_code
