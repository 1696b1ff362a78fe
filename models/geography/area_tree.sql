-- An area's parent is the smallest area that holds all of it: a network that spans two sub-ICBs has their
-- ICB. Apportioned levels cut across base areas, so only the country can hold them, and they hold nothing.
with members as (
    select
        parents.*,
        levels.position,
        levels.placement,
        levels.placement in ('listed', 'apportioned')
        and parents.area_code = levels.unallocated_code as is_unallocated
    from {{ ref('base_area_parents') }} as parents
    inner join {{ ref('study_area_levels') }} as levels using (area_level)
),

areas as (
    select
        area_level,
        area_code,
        position,
        placement,
        is_unallocated,
        min(area_name) as area_name
    from members
    group by all
),

holders as (
    select
        members.area_level,
        members.area_code,
        larger.position,
        larger.area_level as parent_level,
        min(larger.area_code) as parent_code
    from members
    inner join members as larger
        on members.base_area_code = larger.base_area_code and members.position < larger.position
    where larger.placement != 'apportioned'
    group by all
    having count(distinct larger.area_code) = 1 and not bool_or(larger.is_unallocated)
),

nearest as (
    select *
    from holders
    qualify position = min(position) over (partition by area_level, area_code)
)

select
    areas.area_level,
    areas.area_code,
    areas.area_name,
    nearest.parent_level,
    nearest.parent_code,
    areas.placement,
    areas.is_unallocated,
    areas.position,
    study.is_synthetic,
    areas.placement = 'apportioned' as is_apportioned,
    {{ area_key('areas.area_level', 'areas.area_code') }} as area_key
from areas
left join nearest using (area_level, area_code)
cross join {{ ref('study') }} as study
