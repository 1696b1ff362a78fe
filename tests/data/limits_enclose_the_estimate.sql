-- Every area must have limits, unless it is the whole country and its source has none. Each kind lies within the next.
select
    estimates.condition,
    estimates.area_code as subject
from {{ ref('prevalence_estimates') }} as estimates
inner join {{ ref('conditions') }} as conditions using (condition)
where
    not coalesce(estimates.prevalence > 0 and estimates.prevalence < 1, false)
    or not coalesce(
        estimates.lower_95 >= 0
        and estimates.prevalence between estimates.lower_95 and estimates.upper_95
        and estimates.upper_95 <= 1,
        conditions.degrees_of_freedom is null and estimates.area_error_source = 'none'
    )
    or not coalesce(
        estimates.prevalence between estimates.bootstrap_lower_95 - 1e-7 and estimates.bootstrap_upper_95 + 1e-7,
        conditions.bootstrap_replicates is null
    )
    or estimates.lower_95 > estimates.model_lower_95
    or estimates.upper_95 < estimates.model_upper_95
    or estimates.prediction_lower_95 > estimates.lower_95
    or estimates.prediction_upper_95 < estimates.upper_95
union all
select
    forecasts.condition,
    forecasts.area_code as subject
from {{ ref('prevalence_forecasts') }} as forecasts
inner join {{ ref('conditions') }} as conditions using (condition)
where
    not coalesce(
        forecasts.prevalence between forecasts.lower_95 and forecasts.upper_95,
        conditions.degrees_of_freedom is null and forecasts.area_error_source = 'none'
    )
union all
select
    condition,
    breakdown as subject
from {{ ref('direct_estimates') }}
where prevalence not between lower_95 - 1e-12 and upper_95 + 1e-12
union all
select
    condition,
    term as subject
from {{ ref('model_coefficients') }}
where odds_ratio not between lower_95 - 1e-12 and upper_95 + 1e-12
union all
select
    condition,
    statistic as subject
from {{ ref('qof_agreement') }}
where estimate not between lower_95 - 1e-12 and upper_95 + 1e-12
