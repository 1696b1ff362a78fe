-- Each base area is either estimated or listed as excluded, exactly once for each condition.
with accounted as (
    select
        condition,
        area_level,
        area_code
    from {{ ref('prevalence_estimates') }}
    union all
    select
        condition,
        area_level,
        area_code
    from {{ ref('excluded_areas') }}
)

select
    conditions.condition,
    areas.area_code
from {{ ref('conditions') }} as conditions
cross join {{ ref('areas') }} as areas
left join accounted
    on
        conditions.condition = accounted.condition
        and areas.area_level = accounted.area_level
        and areas.area_code = accounted.area_code
where conditions.has_model and areas.placement = 'base'
group by all
having count(accounted.area_code) != 1
