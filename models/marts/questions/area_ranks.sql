select
    ranks.*,
    areas.area_key,
    areas.area_name,
    areas.is_apportioned,
    areas.is_synthetic
from {{ ref('drawn_ranks') }} as ranks
inner join {{ ref('area_tree') }} as areas using (area_level, area_code)
order by ranks.condition, area_level, area_code
