-- Growth is the change in cases if a base area kept today's mix of ages and sexes. Ageing is the rest.
with base as (
    select
        condition,
        area_code,
        period_id,
        sum(people) as people,
        sum(people * risk) as cases
    from {{ ref('stratum_periods') }}
    where period_id > 0
    group by all
),

totals as (
    select
        base.condition,
        base.period_id,
        parents.area_level,
        parents.area_code,
        sum(parents.fraction * base.people) as people,
        sum(parents.fraction * base.cases) as cases,
        sum(parents.fraction * (base.cases - today.cases)) as increase,
        sum(parents.fraction * today.cases * (base.people / today.population - 1)) as from_growth
    from base
    inner join {{ ref('base_estimates') }} as today using (condition, area_code)
    inner join {{ ref('base_area_parents') }} as parents on base.area_code = parents.base_area_code
    group by all
),

rates as (
    select
        totals.*,
        variances.t_quantile,
        totals.cases / totals.people as prevalence,
        sqrt(variances.variance) / totals.people as standard_error
    from totals
    left join {{ ref('case_variances') }} as variances using (condition, period_id, area_level, area_code)
    where totals.people > 0
)

select
    rates.condition,
    periods.scenario,
    periods.year,
    rates.area_level,
    rates.area_code,
    estimates.area_name,
    rates.people as population,
    rates.cases,
    rates.prevalence,
    rates.standard_error,
    rates.increase as change_in_cases,
    rates.from_growth as change_from_growth,
    estimates.method,
    estimates.is_synthetic,
    rates.increase - rates.from_growth as change_from_ageing,
    {{ logit_limit('rates.prevalence', 'rates.standard_error', '-rates.t_quantile') }} as lower_95,
    {{ logit_limit('rates.prevalence', 'rates.standard_error', 'rates.t_quantile') }} as upper_95,
    estimates.is_apportioned,
    estimates.is_covariance_rebuilt,
    {{ area_key('rates.area_level', 'rates.area_code') }} as area_key
from rates
inner join {{ ref('area_estimates') }} as estimates using (condition, area_level, area_code)
inner join {{ ref('forecast_periods') }} as periods on rates.period_id = periods.period_id
order by rates.condition, rates.period_id, rates.area_level, rates.area_code
