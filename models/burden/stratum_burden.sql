-- Every area's burden by stratum: for everyone, with a null level, and at each level of deprivation.
-- Years of life lost are null where the deaths are unknown, or do not say their level.
with parts as (
    select
        base.condition,
        parents.area_level,
        parents.area_code,
        base.stratum_id,
        base.level,
        parents.fraction * base.people as people,
        parents.fraction * base.cases as cases,
        parents.fraction * base.yll as yll
    from {{ ref('base_burden') }} as base
    inner join {{ ref('base_area_parents') }} as parents on base.area_code = parents.base_area_code
    inner join {{ ref('study') }} as study on parents.area_level != study.base_level
    where
        base.level is null
        or parents.area_level not in (select placed.area_level from {{ ref('deprivation_fractions') }} as placed)
    union all by name
    select * from {{ ref('apportioned_burden') }}
),

totals as (
    select
        condition,
        area_level,
        area_code,
        level,
        stratum_id,
        coalesce(sum(people), 0) as people,
        coalesce(sum(cases), 0) as cases,
        coalesce(sum(yll), 0) as yll
    from parts
    group by all
    -- Base areas are most of the rows, and summing them here again would fill the memory.
    union all
    select
        base.condition,
        study.base_level as area_level,
        base.area_code,
        base.level,
        base.stratum_id,
        base.people,
        base.cases,
        base.yll
    from {{ ref('base_burden') }} as base
    cross join {{ ref('study') }} as study
)

select
    totals.* exclude (yll),
    totals.cases * conditions.disability_weight * conditions.adjustment as yld,
    case
        when conditions.has_no_deaths then 0
        when not conditions.has_deaths then null
        when
            totals.level is null or (select count(deaths.level) > 0 from {{ ref('stratum_deaths') }} as deaths)
            then totals.yll
    end as yll
from totals
inner join {{ ref('burden_conditions') }} as conditions using (condition)
