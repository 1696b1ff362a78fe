-- Drivers add up to an area's difference from all areas, and the burden's parts to the whole.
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
left join levels using (condition, area_level, area_code)
-- People whose level is unknown are in no part.
where
    {{ differs('burden.cases', 'estimates.cases') }}
    or (not {{ differs('levels.population', 'burden.population') }} and {{ differs('levels.cases', 'burden.cases') }})
