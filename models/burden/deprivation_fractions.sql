-- The part of a base area's people at each level of deprivation who live in each apportioned area. So an area has
-- nobody at a level that none of its LSOAs has. There are no rows unless deprivation is known by where people live.
with homes_with_levels as (
    select shares.*
    from {{ ref('lsoa_shares') }} as shares
    inner join {{ ref('study_levels') }} as levels using (factor, level)
    inner join {{ ref('study') }} as study on shares.factor = study.deprivation_factor
    where not levels.is_whole_area
),

residents as (
    select
        homes.area_code as base_area_code,
        zones.geography as area_level,
        zones.zone_code as area_code,
        shares.stratum_id,
        shares.level,
        sum(homes.patients * zones.fraction * shares.share) as patients
    from {{ ref('patient_homes') }} as homes
    inner join homes_with_levels as shares using (lsoa_code)
    inner join {{ ref('lsoa_zones') }} as zones using (lsoa_code)
    where {{ is_apportioned('zones.geography') }}
    group by all
)

select
    * exclude (patients),
    patients / sum(patients) over (partition by base_area_code, area_level, stratum_id, level) as fraction
from residents
order by base_area_code
