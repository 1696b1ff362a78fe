with adjustments as (
    select
        methods.model_id,
        adjustments.*
    from {{ ref('risk_adjustments') }} as adjustments
    inner join {{ ref('condition_methods') }} as methods using (condition)
),

variances as (
    {{ with_unexplained(ref('area_totals'), 'adjustments', ref('multilevel_fits'), ref('region_effects')) }}
),

rates as (
    select
        variances.*,
        variances.cases / variances.people as prevalence,
        sqrt(variances.model_variance) / variances.people as standard_error,
        if(study.prediction_intervals, sqrt(variances.model_variance + variances.unexplained_variance), null)
        / variances.people as prediction_error
    from variances
    cross join {{ ref('study') }} as study
)

select
    rates.condition,
    rates.period_id,
    rates.area_level,
    rates.area_code,
    rates.prevalence,
    rates.standard_error,
    {{ logit_limit('rates.prevalence', 'rates.standard_error', '-rates.t_quantile') }} as lower_95,
    {{ logit_limit('rates.prevalence', 'rates.standard_error', 'rates.t_quantile') }} as upper_95,
    {{ logit_limit('rates.prevalence', 'rates.prediction_error', '-rates.t_quantile') }} as prediction_lower_95,
    {{ logit_limit('rates.prevalence', 'rates.prediction_error', 'rates.t_quantile') }} as prediction_upper_95,
    case
        when rates.standard_error is null then 'No interval: some of the published figures behind it have no limits.'
        when methods.is_published
            then 'The covariance is rebuilt from printed limits. This interval leaves out area-to-area variation.'
        when methods.unraked = 'proxy' then 'This interval carries only the uncertainty of the survey, not the proxy.'
        when rates.is_assumed and rates.prediction_error is not null
            then
                'The confidence interval leaves out variation within the areas that the survey names. '
                || 'The prediction interval assumes its size.'
        when methods.unraked = 'multilevel' then 'This interval carries the coefficients and the areas'' own effects.'
        when rates.prediction_error is not null
            then 'The confidence interval is for areas like this one, the prediction interval for this area itself.'
        else 'These intervals carry only the uncertainty of the coefficients, not area-to-area variation.'
    end as interval_note
from rates
inner join {{ ref('condition_methods') }} as methods using (model_id)
