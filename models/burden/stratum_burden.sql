-- Every area's burden by stratum: for everyone, with a null level, and at each level of deprivation.
-- Years of life lost are null where the deaths are unknown, or do not say their level.
with whole_base_areas as (
    {{ rolled_up(ref('base_burden'), ['condition', 'level', 'stratum_id'], ['people', 'cases', 'yll']) }}
),

totals as (
    select * from whole_base_areas
    where level is null or area_level not in (select placed.area_level from {{ ref('deprivation_fractions') }} as placed)
    union all by name
    select
        condition,
        area_level,
        area_code,
        level,
        stratum_id,
        coalesce(sum(people), 0) as people,
        coalesce(sum(cases), 0) as cases,
        coalesce(sum(yll), 0) as yll
    from {{ ref('apportioned_burden') }}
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
