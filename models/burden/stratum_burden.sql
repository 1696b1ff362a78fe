-- Every area's burden by stratum: for everyone, with a null level, and at each level of deprivation.
-- Years of life lost are null where the deaths are unknown, or do not say their level.
with base as (
    select
        condition,
        area_code,
        stratum_id,
        people,
        cases
    from {{ ref('stratum_estimates') }}
    where condition in (select burdens.condition from {{ ref('study_burdens') }} as burdens)
    union all by name
    select * from {{ ref('deprivation_cases') }}
    union all by name
    select * exclude (level) from {{ ref('stratum_deaths') }}
    union all by name
    select * from {{ ref('stratum_deaths') }}
    where level is not null
),

parts as (
    select
        base.condition,
        parents.area_level,
        parents.area_code,
        base.stratum_id,
        base.level,
        parents.fraction * base.people as people,
        parents.fraction * base.cases as cases,
        parents.fraction * base.yll as yll
    from base
    inner join {{ ref('base_area_parents') }} as parents on base.area_code = parents.base_area_code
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
