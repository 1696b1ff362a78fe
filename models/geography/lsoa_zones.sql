-- Links each home LSOA to the zones of every geography: the other LSOA vintage, districts and so on.
-- The homes' own vintage is the column of a lookup that holds most of their codes. An LSOA that spans
-- several zones is shared out by its number of pieces in each, because lookups carry no weights.
with homes as (
    select distinct lsoa_code from {{ ref('patient_homes') }}
),

home_pieces as (
    select
        pieces.lookup,
        pieces.geography,
        pieces.piece,
        homes.lsoa_code
    from {{ ref('input_lookups') }} as pieces
    inner join homes on pieces.code = homes.lsoa_code
),

home_vintages as (
    select
        lookup,
        geography
    from home_pieces
    group by lookup, geography
    qualify row_number() over (partition by lookup order by count(distinct lsoa_code) desc, geography asc) = 1
),

links as (
    select
        home_pieces.lsoa_code,
        zones.geography,
        zones.code as zone_code,
        min(zones.name) as zone_name,
        count(*) as pieces
    from home_pieces
    inner join home_vintages using (lookup, geography)
    inner join {{ ref('input_lookups') }} as zones
        on home_pieces.lookup = zones.lookup and home_pieces.piece = zones.piece
    where zones.code is not null
    group by all
)

select
    lsoa_code,
    geography,
    zone_code,
    zone_name,
    pieces / sum(pieces) over (partition by lsoa_code, geography) as fraction
from links
union all
select
    lsoa_code,
    'home' as geography,
    lsoa_code as zone_code,
    null as zone_name,
    1 as fraction
from homes
union all
select
    homes.lsoa_code,
    'country' as geography,
    study.country_code as zone_code,
    study.country_name as zone_name,
    1 as fraction
from homes
cross join {{ ref('study') }} as study
where study.country_code is not null
