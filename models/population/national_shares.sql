-- The whole country's shares: a table's own row for the country if it has one, else all its zones' counts
-- pooled. Shares cannot be pooled, so a table of them gives national shares only by the country's rows.
-- They do not depend on which areas are in the study's other files.
with share_tables as (
    select distinct factor from {{ ref('input_amounts') }}
    where is_share
),

stand_ins as (
    select distinct
        factor,
        zone_code
    from {{ ref('input_amounts') }}
    where is_stand_in
    union all
    select
        factor,
        zone_code
    from {{ ref('input_scores') }}
    where is_stand_in
),

in_strata as (
    select
        amounts.factor,
        amounts.stratum_id,
        amounts.level,
        amounts.factor in (select share_tables.factor from share_tables) as is_share,
        coalesce(amounts.zone_code = study.country_code, false) as is_country,
        sum(amounts.amount) as amount
    from {{ ref('zone_amounts') }} as amounts
    anti join stand_ins using (factor, zone_code)
    cross join {{ ref('study') }} as study
    group by all
),

amounts as (
    select * from in_strata
    where is_country or not is_share
    union all by name
    select
        factor,
        level,
        is_country,
        0 as stratum_id,
        sum(amount) as amount
    from in_strata
    where stratum_id > 0 and not is_share
    group by all
),

preferred as (
    select *
    from amounts
    qualify is_country = max(is_country) over (partition by factor, stratum_id)
)

select
    factor,
    stratum_id,
    level,
    amount / nullif(sum(amount) over (partition by factor, stratum_id), 0) as share
from preferred
