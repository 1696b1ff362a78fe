-- The whole country's shares: a table's own row for the country if it has one, else all its zones' counts
-- pooled. Shares cannot be pooled, so a table of them gives national shares only by the country's rows.
-- Where the study's areas are that country, their own people's shares stand beside these.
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
),

in_tables as (
    select
        factor,
        stratum_id,
        level,
        is_country,
        amount / nullif(sum(amount) over (partition by factor, stratum_id), 0) as share
    from preferred
),

in_areas as (
    select
        marginals.factor,
        marginals.stratum_id,
        marginals.level,
        -- Exact shares could give back the people of a withheld area.
        round(weighted_avg(marginals.share, areas.people), if(any_value(study.withhold_below) > 0, 2, 15))
            as people_share
    from {{ ref('marginals') }} as marginals
    inner join {{ ref('known_areas') }} as areas using (area_code)
    cross join {{ ref('study') }} as study
    where
        areas.people > 0
        and (select reach.is_whole from {{ ref('study_reach') }} as reach)
        and study.has_head_counts
        and (select bool_or(conditions.is_published) from {{ ref('study_conditions') }} as conditions)
    group by all
),

compared as (
    select
        factor,
        stratum_id,
        level,
        in_tables.is_country,
        in_tables.share,
        in_areas.people_share,
        sum(abs(in_areas.people_share - coalesce(in_tables.share, 0)) / 2) over (partition by factor, stratum_id)
            as distance
    from in_tables
    full join in_areas using (factor, stratum_id, level)
    where factor in (select known.factor from in_tables as known)
)

-- Areas that are unlike the country's own row are only some of it.
select
    * exclude (is_country),
    max(distance) over factors is not null
    and coalesce(max(distance) filter (where is_country) over factors, 0) <= 0.03 as is_of_the_areas
from compared
window factors as (partition by factor)
