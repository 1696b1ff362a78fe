-- No mapping may lose a patient or count one twice.
with lsoas as (
    select
        lsoa_code,
        geography,
        sum(fraction) as fraction
    from {{ ref('lsoa_zones') }}
    group by all
),

-- Worked out from the source tables, so that a home lost on the way to lsoa_shares is missed here.
homes_with_data as (
    select distinct
        lsoa_zones.lsoa_code,
        amounts.factor,
        amounts.stratum_id
    from {{ ref('zone_amounts') }} as amounts
    inner join {{ ref('factor_geographies') }} as geographies on amounts.factor = geographies.factor
    inner join {{ ref('lsoa_zones') }} as lsoa_zones
        on geographies.geography = lsoa_zones.geography and amounts.zone_code = lsoa_zones.zone_code
    where amounts.amount > 0
),

patients_with_data as (
    select
        homes.area_code,
        homes_with_data.factor,
        homes_with_data.stratum_id,
        sum(homes.patients) as patients
    from {{ ref('patient_homes') }} as homes
    inner join homes_with_data using (lsoa_code)
    group by all
),

patients_mapped as (
    select
        area_code,
        factor,
        stratum_id,
        sum(patients) as patients
    from {{ ref('patients_by_level') }}
    group by all
),

people_listed as (
    select
        conditions.condition,
        counts.area_code,
        sum(
            counts.people * {{ share_of_band('counts', 'conditions.first_age', 'conditions.last_age') }}
        ) as people
    from {{ ref('age_sex_counts') }} as counts
    inner join {{ ref('stg_conditions') }} as conditions on list_contains(conditions.sexes, counts.sex)
    group by all
),

people_in_strata as (
    select
        condition,
        area_code,
        sum(people) as people
    from {{ ref('stratum_populations') }}
    group by all
),

placed as (
    select
        base_area_code,
        area_level,
        sum(fraction) as fraction
    from {{ ref('base_area_parents') }}
    group by all
)

select
    'LSOA to ' || geography as mapping,
    lsoa_code as subject
from lsoas
where {{ differs('fraction', 1) }}
union all
select
    'patients to levels of ' || factor as mapping,
    area_code as subject
from patients_with_data
full join patients_mapped using (area_code, factor, stratum_id)
where {{ differs('patients_mapped.patients', 'patients_with_data.patients') }}
union all
select
    'age bands to strata of ' || condition as mapping,
    area_code as subject
from people_listed
full join people_in_strata using (condition, area_code)
where {{ differs('coalesce(people_in_strata.people, 0)', 'people_listed.people') }}
union all
select
    'base areas to ' || levels.area_level as mapping,
    base_areas.area_code as subject
from {{ ref('base_areas') }} as base_areas
cross join {{ ref('study_area_levels') }} as levels
left join placed on base_areas.area_code = placed.base_area_code and levels.area_level = placed.area_level
where {{ differs('placed.fraction', 1) }}
