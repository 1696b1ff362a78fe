-- Drivers add up to an area's difference from all areas, and causes to its change. Groups add up to the whole.
with overall as (
    select
        condition,
        sum(cases) / sum(population) as prevalence
    from {{ ref('base_estimates') }}
    where cases is not null
    group by all
),

drivers as (
    select
        condition,
        area_level,
        area_code,
        sum(contribution) as total
    from {{ ref('prevalence_drivers') }}
    group by all
),

levels as (
    select
        condition,
        area_level,
        area_code,
        sum(population) as population,
        sum(cases) as cases
    from {{ ref('burden_by_deprivation') }}
    where cases is not null
    group by all
    union all
    select
        condition,
        area_level,
        area_code,
        sum(population) as population,
        sum(cases) as cases
    from {{ ref('prevalence_by_group') }}
    group by condition, area_level, area_code, factor
),

causes as (
    select
        condition,
        area_level,
        area_code,
        sum(change_in_cases) as cases,
        sum(change_in_prevalence) as prevalence
    from {{ ref('change_drivers') }}
    group by all
)

select
    condition,
    area_code,
    'drivers' as part
from {{ ref('prevalence_estimates') }} as estimates
inner join overall using (condition)
left join drivers using (condition, area_level, area_code)
where {{ differs('overall.prevalence + drivers.total', 'estimates.prevalence') }}
union all
select
    condition,
    area_code,
    'burden' as part
from {{ ref('disease_burden') }} as burden
inner join {{ ref('prevalence_estimates') }} as estimates using (condition, area_level, area_code)
where {{ differs('burden.cases', 'estimates.cases') }}
union all
select
    condition,
    area_code,
    'groups' as part
from levels
inner join {{ ref('prevalence_estimates') }} as estimates using (condition, area_level, area_code)
-- People whose level is unknown are in no group.
where
    not {{ differs('levels.population', 'estimates.population') }}
    and {{ differs('levels.cases', 'estimates.cases') }}
union all
select
    condition,
    area_code,
    'causes' as part
from causes
inner join {{ ref('release_changes') }} as changes using (condition, area_level, area_code)
where
    (changes.cases is not null and {{ differs('changes.previous_cases + causes.cases', 'changes.cases') }})
    or {{ differs('changes.previous_prevalence + causes.prevalence', 'changes.prevalence') }}
