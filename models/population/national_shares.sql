-- The whole country's shares: a table's own row for the country if it has one, else all its zones' counts
-- pooled. Shares cannot be pooled, so a table of them gives national shares only by one row for everyone.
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

amounts as (
    select
        amounts.factor,
        amounts.level,
        coalesce(amounts.zone_code = study.country_code, false) as is_country,
        sum(amounts.amount) as amount
    from {{ ref('zone_amounts') }} as amounts
    anti join stand_ins using (factor, zone_code)
    cross join {{ ref('study') }} as study
    where
        amounts.factor not in (select share_tables.factor from share_tables)
        or (amounts.zone_code = study.country_code and amounts.stratum_id = 0)
    group by all
),

preferred as (
    select *
    from amounts
    qualify is_country = max(is_country) over (partition by factor)
)

select
    factor,
    level,
    amount / nullif(sum(amount) over (partition by factor), 0) as share
from preferred
