-- The areas that each base area counts towards, itself included. An apportioned level takes the share of its
-- patients who live in each zone, leaving aside those abroad or with no address. Whoever has no known parent goes
-- to a level's "unallocated" area, so that every level adds up to the same total.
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

apportioned_zones as (
    select
        lsoa_zones.*,
        levels.unallocated_code
    from {{ ref('lsoa_zones') }} as lsoa_zones
    inner join {{ ref('study_area_levels') }} as levels on lsoa_zones.geography = levels.area_level
    where levels.placement = 'apportioned'
),

families as (
    select distinct
        geography,
        unallocated_code,
        {{ code_family('lsoa_code') }} as code_family
    from apportioned_zones
),

homes as (
    select
        *,
        {{ code_family('lsoa_code') }} as code_family
    from {{ ref('patient_homes') }}
    where exists (select 1 from families)
),

residents as (
    select
        homes.area_code as base_area_code,
        families.geography as area_level,
        coalesce(zones.zone_code, families.unallocated_code) as area_code,
        min(coalesce(zones.zone_name, zones.zone_code, 'Unallocated')) as area_name,
        sum(homes.patients * coalesce(zones.fraction, 1)) as patients
    from homes
    inner join families on homes.code_family = families.code_family
    left join apportioned_zones as zones on homes.lsoa_code = zones.lsoa_code and families.geography = zones.geography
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
),

links as (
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
)

-- Sums over areas are quicker on integers.
select
    *,
    dense_rank() over (order by area_level, area_code)::integer as area_id
from links
