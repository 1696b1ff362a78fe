-- The areas that each base area counts towards, itself included. An apportioned level takes the share of
-- its located patients who live in each zone. An area with no known parent goes to a level's "unallocated"
-- area, so that every level adds up to the same total.
with listed as (
    select
        base_area_code,
        area_level,
        code as area_code,
        name as area_name,
        1 as fraction
    from {{ ref('input_hierarchy') }}
    where code is not null
),

residents as (
    select
        homes.area_code as base_area_code,
        lsoa_zones.geography as area_level,
        lsoa_zones.zone_code as area_code,
        min(lsoa_zones.zone_name) as area_name,
        sum(homes.patients * lsoa_zones.fraction) as patients
    from {{ ref('patient_homes') }} as homes
    inner join {{ ref('lsoa_zones') }} as lsoa_zones on homes.lsoa_code = lsoa_zones.lsoa_code
    inner join {{ ref('study_area_levels') }} as levels on lsoa_zones.geography = levels.area_level
    where levels.placement = 'apportioned'
    group by all
),

known as (
    select
        *,
        'listed' as placement
    from listed
    union all by name
    select
        base_area_code,
        area_level,
        area_code,
        area_name,
        patients / sum(patients) over (partition by base_area_code, area_level) as fraction,
        'apportioned' as placement
    from residents
)

select
    base_areas.area_code as base_area_code,
    levels.area_level,
    case levels.placement
        when 'base' then base_areas.area_code
        when 'all' then study.country_code
        else coalesce(known.area_code, levels.unallocated_code)
    end as area_code,
    case levels.placement
        when 'base' then base_areas.area_name
        when 'all' then study.country_name
        else coalesce(known.area_name, known.area_code, 'Unallocated')
    end as area_name,
    coalesce(known.fraction, 1) as fraction
from {{ ref('base_areas') }} as base_areas
cross join {{ ref('study_area_levels') }} as levels
cross join {{ ref('study') }} as study
left join known
    on
        base_areas.area_code = known.base_area_code
        and levels.area_level = known.area_level
        and levels.placement = known.placement
