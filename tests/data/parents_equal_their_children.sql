with published as (
    select
        condition,
        area_level,
        area_code,
        unnest(['population', 'cases']) as measure,
        unnest([population, cases]) as amount
    from {{ ref('prevalence_estimates') }}
    where population is not null
    union all
    select
        condition,
        area_level,
        area_code,
        unnest(['register', 'list_size', 'expected_cases']) as measure,
        unnest([register, list_size, expected_cases]) as amount
    from {{ ref('qof_comparison') }}
    where status = 'compared'
),

too_little_covered as (
    select
        condition,
        area_level,
        area_code,
        unnest(['population', 'cases']) as measure
    from {{ ref('excluded_areas') }}
    where reason = 'too_little_covered'
    union all
    select
        condition,
        area_level,
        area_code,
        unnest(['register', 'list_size', 'expected_cases']) as measure
    from {{ ref('qof_comparison') }}
    where status = 'too_little_covered'
),

summed as (
    select
        children.condition,
        membership.area_level,
        membership.area_code,
        children.measure,
        sum(membership.fraction * children.amount) as amount
    from published as children
    inner join {{ ref('study') }} as study on children.area_level = study.base_level
    inner join {{ ref('area_membership') }} as membership on children.area_code = membership.base_area_code
    group by all
)

select
    condition,
    area_code,
    measure
from published
full join summed using (condition, area_level, area_code, measure)
anti join too_little_covered using (condition, area_level, area_code, measure)
where {{ differs('published.amount', 'summed.amount') }}
