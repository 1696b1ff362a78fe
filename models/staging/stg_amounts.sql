-- Recodes the publishers' age bands to the study's strata. Stratum 0 stands for everyone.
-- A zone has no data for a stratum unless its bands cover all the stratum's years up to 89.
with amounts as not materialized (
    select
        amounts.*,
        levels.is_by_stratum
    from {{ ref('input_amounts') }} as amounts
    inner join {{ ref('study_levels') }} as levels using (factor, level)
    where amounts.amount is not null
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

bands as (
    select distinct
        factor,
        zone_code,
        sex,
        first_age,
        last_age
    from amounts
    where is_by_stratum
),

needed_years as (
    select
        stratum_id,
        sex,
        first_age,
        greatest(least(last_age, 89), first_age) as last_age
    from {{ ref('study_strata') }}
),

covered as (
    select
        bands.factor,
        bands.zone_code,
        needed_years.stratum_id
    from bands
    inner join needed_years on coalesce(bands.sex, needed_years.sex) = needed_years.sex
    group by all
    having sum({{ share_of_band('needed_years', 'bands.first_age', 'bands.last_age') }}) > 1 - 1e-9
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
),

recoded as not materialized (
    select * from for_everyone
    union all by name
    select by_stratum.* from by_stratum
    semi join covered using (factor, zone_code, stratum_id)
),

-- The rows of a remainder count everyone, so it keeps what the other levels leave.
remainders as (
    select
        factor,
        recoded.zone_code,
        recoded.stratum_id,
        whole.level,
        greatest(sum(if(recoded.level = whole.level, recoded.amount, -recoded.amount)), 0) as amount
    from recoded
    inner join {{ ref('study_levels') }} as whole using (factor)
    where whole.is_remainder
    group by all
)

select recoded.* from recoded
anti join {{ ref('study_levels') }} as whole
    on recoded.factor = whole.factor and recoded.level = whole.level and whole.is_remainder
union all by name
select * from remainders
