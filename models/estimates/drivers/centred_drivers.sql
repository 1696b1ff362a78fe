-- A driver's value is measured from its mean over all people, so that an area's parts add up to its difference from
-- the prevalence of all areas together. Raking and shifts are drivers of their own, in the studies that have them.
with base as (
    select * from {{ ref('base_estimates') }}
    where cases is not null
),

parts as (
    select * from {{ ref('base_drivers') }}
    union all by name
    select
        base.target_id,
        'dependence' as driver,
        (base.unshifted_cases - base.independent_cases) / base.population as shapley_value
    from base
    inner join {{ ref('condition_methods') }} as methods using (condition)
    where methods.asks_for_raking
    union all by name
    select
        base.target_id,
        'adjustments' as driver,
        (base.cases - base.unshifted_cases) / base.population as shapley_value
    from base
    inner join {{ ref('condition_methods') }} as methods using (condition)
    where methods.has_shifts
)

select
    base.condition,
    base.area_code,
    base.population,
    parts.driver,
    parts.shapley_value
    - sum(parts.shapley_value * base.population) over drivers / sum(base.population) over drivers as contribution
from parts
inner join base using (target_id)
window drivers as (partition by base.condition, parts.driver)
