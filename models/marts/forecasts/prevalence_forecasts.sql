-- Growth is the change in cases if a base area kept today's mix of ages and sexes. Ageing is the rest.
with changes as not materialized (
    select
        model_id,
        area_code,
        later.period_id,
        later.cases - today.cases as increase,
        today.cases * (later.people / today.people - 1) as from_growth
    from {{ ref('target_errors') }} as later
    inner join {{ ref('target_errors') }} as today using (model_id, area_code)
    where later.period_id > 0 and today.period_id = 0
),

total_changes as (
    {{ rolled_up('changes', ['model_id', 'period_id'], ['increase', 'from_growth']) }}
)

select
    condition,
    periods.scenario,
    periods.year,
    area_level,
    area_code,
    estimates.area_name,
    totals.people as population,
    totals.cases,
    limits.prevalence,
    limits.standard_error,
    limits.lower_95,
    limits.upper_95,
    limits.model_standard_error,
    limits.model_lower_95,
    limits.model_upper_95,
    limits.area_error_source,
    total_changes.increase as change_in_cases,
    total_changes.from_growth as change_from_growth,
    estimates.method,
    estimates.is_synthetic,
    estimates.is_apportioned,
    estimates.is_covariance_rebuilt,
    estimates.area_key,
    if(estimates.lacks_age, null, total_changes.increase - total_changes.from_growth) as change_from_ageing
from total_changes
inner join {{ ref('area_totals') }} as totals using (model_id, period_id, area_level, area_code)
inner join {{ ref('area_limits') }} as limits using (condition, period_id, area_level, area_code)
inner join {{ ref('area_estimates') }} as estimates using (condition, area_level, area_code)
inner join {{ ref('forecast_periods') }} as periods using (period_id)
order by condition, period_id, area_level, area_code
