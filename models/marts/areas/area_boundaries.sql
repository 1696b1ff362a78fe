select
    area_key,
    area_level,
    area_code,
    boundary_code,
    geometry,
    is_apportioned,
    is_synthetic
from {{ ref('area_shapes') }}
where geometry is not null
order by position, area_code
