-- Printed figures describe a whole nation. The study's areas are only part of one if its finest table has many more
-- places than their people live in, or its other files list many areas that have no head count.
with counted_homes as (
    select
        homes.lsoa_code,
        sum(homes.patients) as patients
    from {{ ref('patient_homes') }} as homes
    semi join {{ ref('known_areas') }} as areas on homes.area_code = areas.area_code and areas.has_counts
    group by all
),

-- A few patients live far from every practice.
reached as (
    select
        zones.geography,
        zones.zone_code
    from {{ ref('lsoa_zones') }} as zones
    inner join counted_homes using (lsoa_code)
    group by zones.geography, zones.zone_code
    qualify sum(counted_homes.patients) > 0.001 * avg(sum(counted_homes.patients)) over (partition by zones.geography)
    union all
    select
        'area' as geography,
        area_code as zone_code
    from {{ ref('known_areas') }}
    where has_counts
),

totals as (
    select distinct area_code as zone_code from {{ ref('base_area_parents') }}
    where area_code != base_area_code
),

zones as (
    select distinct
        factor,
        zone_code
    from {{ ref('zone_amounts') }}
),

sources as (
    select
        levels.input,
        count(reached.zone_code) as reached,
        coalesce(levels.out_of, count(*) filter (where reached.zone_code is not null or totals.zone_code is null))
            as listed
    from zones
    inner join {{ ref('factor_geographies') }} as geographies on zones.factor = geographies.factor
    inner join {{ ref('study_levels') }} as levels on zones.factor = levels.factor and levels.position = 1
    left join reached on geographies.geography = reached.geography and zones.zone_code = reached.zone_code
    left join totals on zones.zone_code = totals.zone_code
    group by levels.factor, levels.input, levels.out_of
    qualify row_number() over (order by listed desc, levels.factor asc) = 1
    union all
    select
        'inputs.population' as input,
        count(*) filter (where has_counts) as reached,
        count(*) as listed
    from {{ ref('known_areas') }}
)

select
    input,
    reached::integer as reached,
    listed::integer as listed,
    reached / listed as share,
    reached / listed >= 0.8 or (input = 'inputs.population' and listed - reached = 1) as is_whole,
    (select bool_or(levels.is_complete) from {{ ref('study_area_levels') }} as levels) as is_said_to_be_complete
from sources
order by is_whole asc, share asc, input asc
limit 1
