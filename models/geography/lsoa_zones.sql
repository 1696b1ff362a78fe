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

direct_links as (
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
),

-- A lookup with no LSOAs in it, such as district to region, hangs on a geography that it shares with another.
onward_pieces as (
    select distinct
        pieces.lookup,
        pieces.geography as from_geography,
        pieces.code as from_code,
        zones.geography,
        zones.code as zone_code,
        zones.name as zone_name
    from {{ ref('input_lookups') }} as pieces
    inner join {{ ref('input_lookups') }} as zones using (lookup, piece)
    where
        zones.code is not null
        and zones.geography not in (select distinct direct_links.geography from direct_links)
),

links as (
    select * from direct_links
    union all by name
    select
        direct_links.lsoa_code,
        onward_pieces.geography,
        onward_pieces.zone_code,
        min(onward_pieces.zone_name) as zone_name,
        sum(direct_links.pieces) as pieces
    from direct_links
    inner join onward_pieces
        on direct_links.geography = onward_pieces.from_geography and direct_links.zone_code = onward_pieces.from_code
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
