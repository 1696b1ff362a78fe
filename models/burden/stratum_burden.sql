-- Every area's burden by stratum: for everyone, with a null level, and at each level of deprivation.
-- Years of life lost are null where the deaths are unknown, or do not say their level.
{%- set measures = ['people', 'cases', 'yll', 'deaths', 'yll_variance'] %}
with whole_base_areas as (
    {{ rolled_up(ref('base_burden'), ['condition', 'level', 'stratum_id'], measures) }}
),

totals as (
    select * from whole_base_areas
    where
        level is null
        or area_level not in (select placed.area_level from {{ ref('deprivation_fractions') }} as placed)
    union all by name
    select
        condition,
        area_level,
        area_code,
        level,
        {{ for_each('coalesce(sum(#), 0) as #', measures) }}
        stratum_id
    from {{ ref('apportioned_burden') }}
    group by all
)

select
    totals.* exclude (yll),
    totals.cases * conditions.share_ill_now * conditions.disability_weight * conditions.adjustment as yld,
    case
        when conditions.has_no_deaths then 0
        when not conditions.has_deaths then null
        when
            totals.level is null or (select count(deaths.level) > 0 from {{ ref('stratum_deaths') }} as deaths)
            then totals.yll
    end as yll
from totals
inner join {{ ref('burden_conditions') }} as conditions using (condition)
