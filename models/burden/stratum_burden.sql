-- Every area's burden by stratum: for everyone, with a null level, and at each level of deprivation.
-- Years of life lost are null where the deaths are unknown, or do not say their level.
with deaths as (
    select
        condition,
        area_code,
        deaths.stratum_id,
        deaths.level,
        deaths.per_year * deaths.years_left as yll
    from ({{ by_stratum(ref('input_deaths')) }}) as deaths
    semi join {{ ref('stratum_estimates') }} using (condition, area_code)
),

parts as (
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
    select * exclude (level) from deaths
    union all by name
    select * from deaths
    where level is not null
),

totals as (
    select
        parts.condition,
        parents.area_level,
        parents.area_code,
        parts.level,
        parts.stratum_id,
        coalesce(sum(parents.fraction * parts.people), 0) as people,
        coalesce(sum(parents.fraction * parts.cases), 0) as cases,
        coalesce(sum(parents.fraction * parts.yll), 0) as yll
    from parts
    inner join {{ ref('base_area_parents') }} as parents on parts.area_code = parents.base_area_code
    group by all
)

select
    totals.* exclude (yll),
    totals.cases * conditions.disability_weight * conditions.adjustment as yld,
    case
        when conditions.has_no_deaths then 0
        when not conditions.has_deaths then null
        when totals.level is null or (select count(deaths.level) > 0 from deaths) then totals.yll
    end as yll
from totals
inner join {{ ref('burden_conditions') }} as conditions using (condition)
