-- A table is on the geography that its settings name, or else on whichever holds most of its codes.
-- That is a guess only if one of its codes stands for different places in two geographies. An LSOA's code does not,
-- though a best-fit lookup can draw it a little differently in each vintage.
with tables as (
    select distinct
        factor,
        geography as stated_geography
    from {{ ref('study_levels') }}
    union all
    select
        covariate as factor,
        geography as stated_geography
    from {{ ref('study_covariates') }}
),

table_codes as (
    {{ table_codes() }}
),

zones as (
    select
        'area' as geography,
        base_areas.area_code as zone_code,
        bit_xor(hash(homes.lsoa_code)) as places
    from {{ ref('base_areas') }} as base_areas
    left join {{ ref('patient_homes') }} as homes using (area_code)
    group by all
    union all
    select
        geography,
        zone_code,
        bit_xor(hash(lsoa_code)) as places
    from {{ ref('lsoa_zones') }}
    group by all
),

matches as (
    select
        table_codes.factor,
        table_codes.zone_code,
        zones.geography,
        min(zones.places) over same_code != max(zones.places) over same_code
        and not {{ is_lsoa('table_codes.zone_code') }} as is_ambiguous
    from table_codes
    inner join tables using (factor)
    inner join zones using (zone_code)
    where coalesce(tables.stated_geography, zones.geography) = zones.geography
    window same_code as (partition by table_codes.factor, table_codes.zone_code)
)

select
    factor,
    geography,
    count(*) as matched_zones,
    min(zone_code) filter (where is_ambiguous) as ambiguous_code
from matches
group by factor, geography
qualify row_number() over (
    partition by factor order by count(*) desc, geography != 'area' asc, geography = 'home' asc, geography asc
) = 1
