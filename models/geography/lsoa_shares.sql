-- A home LSOA pools the amounts of the zones that it overlaps: the parts of an LSOA that was split,
-- the whole of one that it was merged into, or its district. Its coverage is the part of it in zones with data.
with amounts as not materialized (
    select
        amounts.*,
        geographies.geography
    from {{ ref('zone_amounts') }} as amounts
    inner join {{ ref('factor_geographies') }} as geographies on amounts.factor = geographies.factor
    where amounts.amount > 0
),

zones as (
    select
        geography,
        zone_code,
        factor,
        stratum_id,
        sum(amount) as amount
    from amounts
    group by all
),

homes as (
    select
        lsoa_zones.lsoa_code,
        zones.factor,
        zones.stratum_id,
        sum(zones.amount) as amount,
        round(sum(lsoa_zones.fraction), 12) as coverage
    from zones
    inner join {{ ref('lsoa_zones') }} as lsoa_zones using (geography, zone_code)
    group by all
),

pooled as (
    select
        lsoa_zones.lsoa_code,
        amounts.factor,
        amounts.stratum_id,
        amounts.level,
        sum(amounts.amount) as amount
    from amounts
    inner join {{ ref('lsoa_zones') }} as lsoa_zones using (geography, zone_code)
    group by all
)

select
    lsoa_code,
    factor,
    stratum_id,
    pooled.level,
    homes.coverage,
    pooled.amount / homes.amount as share
from pooled
inner join homes using (lsoa_code, factor, stratum_id)
