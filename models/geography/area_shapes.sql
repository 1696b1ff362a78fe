-- An area finds its shape by the hierarchy's other code for it, or else by its own. "Unallocated" is not a place.
with shapes as (
    select * from {{ ref('read_boundaries') }}
    where finding is null
),

other_codes as (
    {{ other_codes() }}
)

select
    areas.area_key,
    areas.area_level,
    areas.area_code,
    areas.area_name,
    areas.position,
    areas.is_apportioned,
    areas.is_synthetic,
    coalesce(by_other.boundary_code, by_own.boundary_code, other_codes.boundary_code, areas.area_code) as boundary_code,
    coalesce(by_other.geometry, by_own.geometry) as geometry
from {{ ref('area_tree') }} as areas
left join other_codes on areas.area_level = other_codes.area_level and areas.area_code = other_codes.area_code
left join shapes as by_other
    on areas.area_level = by_other.area_level and other_codes.boundary_code = by_other.boundary_code
left join shapes as by_own on areas.area_level = by_own.area_level and areas.area_code = by_own.boundary_code
where not areas.is_unallocated and areas.area_level in (select shapes.area_level from shapes)
