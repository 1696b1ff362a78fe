-- Every area's burden by stratum: for everyone, as group 0, and in each group of the burden's deprivation.
-- Years of life lost are null where the deaths are unknown, or do not say their level.
{%- set of_deaths = ['yll', 'deaths', 'yll_variance'] %}
with levels as (
    select distinct
        variants.group_id,
        variants.level
    from {{ ref('variant_models') }} as variants
    inner join {{ ref('study') }} as study on variants.kind = 'group' and variants.name = study.deprivation_factor
),

-- The events are the deaths of all the years that were averaged, and each weighs its years lost.
base_deaths as (
    select
        condition,
        area_code,
        deaths.stratum_id,
        unnest(list_distinct([0, levels.group_id])) as group_id,
        deaths.per_year * deaths.years_left as yll,
        deaths.per_year * deaths.years as deaths,
        deaths.per_year * pow(deaths.years_left, 2) / deaths.years as yll_variance
    from ({{ by_stratum(ref('input_deaths')) }}) as deaths
    left join levels using (level)
    semi join {{ ref('stratum_estimates') }} using (condition, area_code)
),

parts as (
    select
        *,
        0 as group_id
    from {{ ref('stratum_totals') }}
    union all by name
    select strata.* from {{ ref('group_strata') }} as strata
    semi join levels using (group_id)
    union all by name
    select * from ({{ rolled_up('base_deaths', ['condition', 'group_id', 'stratum_id'], of_deaths, by_group=true) }})
),

totals as materialized (
    select
        condition,
        area_level,
        area_code,
        stratum_id,
        {{ for_each('coalesce(sum(#), 0) as #', ['people', 'cases'] + of_deaths) }}
        group_id,
        group_id > 0 and {{ is_apportioned('area_level') }}
        and (select max(base_deaths.group_id) > 0 from base_deaths) is true as needs_scaling
    from parts
    where condition in (select burdens.condition from {{ ref('study_burdens') }} as burdens)
    group by condition, area_level, area_code, stratum_id, group_id
),

-- As its cases do, an apportioned area's deaths add up to its whole. If none is in a group that lives there, they
-- follow the people.
scaled as (
    select * from totals  -- noqa: AM04
    where not needs_scaling
    union all by name
    select
        own.* exclude (yll, deaths, yll_variance),  -- noqa: RF02
        {{ for_each('whole.# * coalesce(
            own.# / nullif(sum(own.#) over all_groups, 0), own.people / sum(own.people) over all_groups
        ) as #', of_deaths) }}
    from totals as own
    inner join totals as whole using (condition, area_level, area_code, stratum_id)
    where own.needs_scaling and own.people > 0 and whole.group_id = 0
    window all_groups as (partition by condition, area_level, area_code, stratum_id)
)

select
    scaled.* exclude (yll, needs_scaling),  -- noqa: AM04, RF02
    scaled.cases * conditions.share_ill_now * conditions.disability_weight * conditions.adjustment as yld,
    case
        when conditions.has_no_deaths then 0
        when not conditions.has_deaths then null
        when scaled.group_id = 0 or (select max(base_deaths.group_id) > 0 from base_deaths) then scaled.yll
    end as yll
from scaled
inner join {{ ref('burden_conditions') }} as conditions using (condition)
