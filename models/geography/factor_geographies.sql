-- A table is on whichever geography holds most of its codes. Where two hold as many, it is on the one
-- with fewer zones: regions 1 to 5 are not taken for the first five of areas 1 to 30.
with table_codes as (
    select distinct
        factor,
        zone_code
    from {{ ref('zone_amounts') }}
),

zones as (
    select
        'area' as geography,
        area_code as zone_code
    from {{ ref('base_areas') }}
    union distinct
    select
        geography,
        zone_code
    from {{ ref('lsoa_zones') }}
),

sized_zones as (
    select
        *,
        count(*) over (partition by geography) as geography_size
    from zones
),

matches as (
    select
        table_codes.factor,
        sized_zones.geography,
        sized_zones.geography_size,
        count(*) as matched_zones
    from table_codes
    inner join sized_zones using (zone_code)
    group by all
)

select
    factor,
    geography,
    matched_zones
from matches
qualify row_number() over (
    partition by factor
    order by matched_zones desc, geography_size asc, geography != 'area' asc, geography = 'home' asc, geography asc
) = 1
