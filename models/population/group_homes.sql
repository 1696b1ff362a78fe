-- Where each base area's people in each group live. Scores that are cut afresh go into parts with equal numbers of the
-- nation's zones, or else of the people within each larger area.
with homes as not materialized (
    select * from {{ ref('patient_homes') }}
    where (select count(variants.position) > 0 from {{ ref('study_variants') }} as variants)
),

at_levels as (
    select
        variants.variant_id,
        shares.lsoa_code,
        sum(shares.share) as share
    from {{ ref('lsoa_shares') }} as shares
    inner join {{ ref('study_variants') }} as variants using (factor, level)
    semi join {{ ref('study_levels') }} as levels on shares.factor = levels.factor and not levels.is_whole_area
    where variants.part is null
    group by all
),

zones as (
    select
        variants.name,
        variants.group_count,
        variants.within_level,
        geographies.geography,
        scored.zone_code,
        scored.score,
        {{ part_by_rank('scored.score', 'scored.weight', 'variants.group_count', 'variants.name') }} as national_part
    from {{ ref('deprivation_quintiles') }} as scored
    inner join {{ ref('study_variants') }} as variants on scored.factor = variants.factor and variants.part = 1
    inner join {{ ref('factor_geographies') }} as geographies on scored.factor = geographies.factor
),

scored_homes as materialized (
    select
        zones.*,
        homes.area_code,
        homes.lsoa_code,
        homes.patients * links.fraction as patients
    from zones
    inner join {{ ref('lsoa_zones') }} as links using (geography, zone_code)
    inner join homes on links.lsoa_code = homes.lsoa_code
    union all by name
    select
        zones.*,
        homes.*
    from zones
    inner join homes on zones.geography = 'area' and zones.zone_code = homes.area_code
),

-- People count towards their base area's parent, or else towards the apportioned area that they live in.
within_areas as (
    select
        scored_homes.* replace (scored_homes.patients * coalesce(lived_in.fraction, 1) as patients),
        coalesce(lived_in.zone_code, parents.area_code) as larger_code,
        coalesce(known.people / known.placed_patients, 0) as people_per_patient
    from scored_homes
    inner join {{ ref('known_areas') }} as known using (area_code)
    inner join {{ ref('study_area_levels') }} as levels on scored_homes.within_level = levels.area_level
    left join {{ ref('lsoa_zones') }} as lived_in
        on
            scored_homes.lsoa_code = lived_in.lsoa_code
            and if(levels.placement = 'apportioned', levels.area_level, null) = lived_in.geography
    left join {{ ref('base_area_parents') }} as parents
        on
            scored_homes.area_code = parents.base_area_code
            and if(levels.placement = 'apportioned', null, levels.area_level) = parents.area_level
),

parts as (
    select
        *,
        national_part as part
    from scored_homes
    where within_level is null
    union all by name
    select
        *,
        {{ part_by_rank('score', 'patients * people_per_patient', 'group_count', 'name, larger_code') }} as part
    from within_areas
    where people_per_patient > 0
)

select
    at_levels.variant_id,
    homes.area_code,
    lsoa_code,
    homes.patients * at_levels.share as patients
from homes
inner join at_levels using (lsoa_code)
union all
select
    variants.variant_id,
    parts.area_code,
    parts.lsoa_code,
    parts.patients
from parts
inner join {{ ref('study_variants') }} as variants using (name, part)
