-- Each area's patients, shared among a factor's levels as the people of their home LSOAs are.
-- Patients whose LSOA has no data for the factor are left out. Integer keys keep the big join fast.
with areas as (
    select
        area_code,
        row_number() over ()::integer as area_id
    from {{ ref('base_areas') }}
),

levels as (
    select
        factor,
        stratum_id,
        level,
        row_number() over ()::integer as level_id
    from {{ ref('lsoa_shares') }}
    group by factor, stratum_id, level
),

homes as (
    select
        areas.area_id,
        homes.lsoa_code,
        homes.patients
    from {{ ref('patient_homes') }} as homes
    inner join areas using (area_code)
),

shares as materialized (
    select
        lsoa_shares.lsoa_code,
        levels.level_id,
        lsoa_shares.share
    from {{ ref('lsoa_shares') }} as lsoa_shares
    inner join levels using (factor, stratum_id, level)
),

totals as (
    select
        homes.area_id,
        shares.level_id,
        sum(homes.patients * shares.share) as patients
    from homes
    inner join shares using (lsoa_code)
    group by all
)

select
    areas.area_code,
    levels.factor,
    levels.stratum_id,
    levels.level,
    totals.patients
from totals
inner join areas using (area_id)
inner join levels using (level_id)
