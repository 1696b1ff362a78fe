-- `base_area_parents` for each group, and for everyone as group 0. A group goes to apportioned areas by where its own
-- people live, so an area has nobody at a level that none of its LSOAs has.
with residents as (
    select
        homes.variant_id as group_id,
        homes.area_code as base_area_code,
        zones.geography as area_level,
        zones.zone_code as area_code,
        sum(homes.patients * zones.fraction) as patients
    from {{ ref('group_homes') }} as homes
    inner join {{ ref('lsoa_zones') }} as zones using (lsoa_code)
    where {{ is_apportioned('zones.geography') }}
    group by all
),

placed as (
    select
        * exclude (area_code, patients),
        sum(patients) as patients
    from residents
    group by all
),

everyone_and_groups as (
    select distinct if(kind = 'group', variant_id, 0) as group_id from {{ ref('study_variants') }}
    union distinct
    select 0 as group_id
)

select
    group_id,
    base_area_code,
    area_level,
    area_code,
    parents.area_id,
    coalesce(residents.patients / placed.patients, parents.fraction) as fraction
from {{ ref('base_area_parents') }} as parents
cross join everyone_and_groups
inner join {{ ref('study_area_levels') }} as levels using (area_level)
left join residents using (group_id, base_area_code, area_level, area_code)
left join placed using (group_id, base_area_code, area_level)
where residents.patients is not null or placed.patients is null or area_code = levels.unallocated_code
