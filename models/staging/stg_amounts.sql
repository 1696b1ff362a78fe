-- Recodes the publishers' age bands to the study's strata. Stratum 0 stands for everyone.
with amounts as not materialized (
    select
        amounts.*,
        levels.is_by_stratum
    from {{ ref('input_amounts') }} as amounts
    inner join {{ ref('study_levels') }} as levels using (factor, level)
),

for_everyone as (
    select
        factor,
        zone_code,
        0 as stratum_id,
        level,
        amount
    from amounts
    where not is_by_stratum
),

by_stratum as (
    select
        amounts.factor,
        amounts.zone_code,
        strata.stratum_id,
        amounts.level,
        sum(amounts.amount * {{ share_of_band('amounts', 'strata.first_age', 'strata.last_age') }}) as amount
    from amounts
    inner join {{ ref('study_strata') }} as strata
        on amounts.first_age <= strata.last_age and amounts.last_age >= strata.first_age
    where amounts.is_by_stratum and coalesce(amounts.sex, strata.sex) = strata.sex
    group by all
)

select * from for_everyone
union all by name
select * from by_stratum
