-- As in area_shares, a base area with a withheld estimate has no rows. Nor then has any larger area, whose mean would
-- give the value back.
with withheld as (
    select area_code from {{ ref('base_estimates') }}
    where exclusion = 'withheld'
)

select
    areas.area_key,
    areas.area_level,
    areas.area_code,
    known.covariate,
    known.value,
    areas.is_apportioned,
    areas.is_synthetic
from {{ ref('covariate_values') }} as known
inner join {{ ref('area_tree') }} as areas using (area_level, area_code)
anti join withheld on areas.area_code = withheld.area_code or areas.placement != 'base'
order by known.covariate, areas.area_level, areas.area_code
