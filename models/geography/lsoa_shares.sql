-- A home LSOA pools the amounts of the zones that it overlaps: the parts of an LSOA that was split,
-- the whole of one that it was merged into, or its district. Its coverage is the part of it in zones with data.
with linked as (
    select
        lsoa_zones.lsoa_code,
        amounts.factor,
        amounts.stratum_id,
        amounts.level,
        amounts.amount,
        lsoa_zones.fraction / count(*) over (
            partition by lsoa_zones.lsoa_code, amounts.factor, amounts.stratum_id, amounts.zone_code
        ) as coverage
    from {{ ref('zone_amounts') }} as amounts
    inner join {{ ref('factor_geographies') }} as geographies on amounts.factor = geographies.factor
    inner join {{ ref('lsoa_zones') }} as lsoa_zones
        on geographies.geography = lsoa_zones.geography and amounts.zone_code = lsoa_zones.zone_code
    where amounts.amount > 0
),

pooled as (
    select
        lsoa_code,
        factor,
        stratum_id,
        level,
        sum(amount) as amount,
        sum(coverage) as coverage
    from linked
    group by all
)

select
    lsoa_code,
    factor,
    stratum_id,
    level,
    amount / sum(amount) over home as share,
    round(sum(coverage) over home, 12) as coverage
from pooled
window home as (partition by lsoa_code, factor, stratum_id)
