-- An area is the sum of the base areas in it that have an estimate. Its method names the shifts that moved any.
with totals as (
    select
        base.condition,
        parents.area_level,
        parents.area_code,
        sum(parents.fraction * base.population) as all_people,
        sum(parents.fraction * base.population) filter (where base.cases is not null) as people,
        sum(parents.fraction * base.cases) as cases,
        sum(parents.fraction * base.independent_cases) as independent_cases,
        avg(base.is_raked::integer) as raked_share,
        {%- for share in ['unsurveyed_share', 'is_extrapolated'] %}
            weighted_avg(if(base.cases is null, null, base.{{ share }}::double), parents.fraction * base.population)
                as mean_{{ share }},
        {%- endfor %}
        concat(
            if(max(base.region_shift) > 0, ', area effects', ''),
            if(max(base.missed_shift) > 0, ', false negatives', ''),
            if(max(base.benchmark_shift) > 0, ', benchmarked', '')
        ) as shifts,
        sum(parents.fraction * base.population * base.lsoa_coverage) filter (
            where base.cases is not null
        ) as covered_people
    from {{ ref('base_estimates') }} as base
    inner join {{ ref('base_area_parents') }} as parents on base.area_code = parents.base_area_code
    group by all
),

standardised as (
    select
        totals.condition,
        totals.area_level,
        totals.area_code,
        sum(weights.standard_weight * (totals.cases / totals.people) / weights.sexes) as prevalence
    from {{ ref('stratum_totals') }} as totals
    inner join {{ ref('study_strata') }} using (stratum_id)
    inner join {{ ref('standard_weights') }} as weights using (condition, age_band)
    group by all
    having sum(weights.standard_weight / weights.sexes) > 1 - 1e-9
),

variances as (
    select
        cases.*,
        unexplained.is_assumed,
        cases.variance + unexplained.variance as prediction_variance
    from {{ ref('case_variances') }} as cases
    left join {{ ref('unexplained_variances') }} as unexplained using (condition, area_level, area_code)
    where cases.period_id = 0
),

rates as (
    select
        totals.*,
        variances.t_quantile,
        variances.is_assumed,
        totals.cases / totals.people as prevalence,
        sqrt(variances.variance) / totals.people as standard_error,
        sqrt(variances.coefficient_variance) / totals.people as coefficient_error,
        sqrt(variances.prediction_variance) / totals.people as prediction_error,
        least(totals.covered_people / totals.people, 1) as lsoa_coverage,
        least(totals.people / totals.all_people, 1) as population_coverage
    from totals
    left join variances using (condition, area_level, area_code)
    where totals.cases is not null
)

select
    rates.condition,
    rates.area_level,
    rates.area_code,
    areas.area_name,
    if(study.has_head_counts, rates.people, null) as population,
    if(study.has_head_counts, rates.cases, null) as cases,
    rates.prevalence,
    rates.standard_error,
    {{ logit_limit('rates.prevalence', 'rates.standard_error', '-rates.t_quantile') }} as lower_95,
    {{ logit_limit('rates.prevalence', 'rates.standard_error', 'rates.t_quantile') }} as upper_95,
    {{ logit_limit('rates.prevalence', 'rates.prediction_error', '-rates.t_quantile') }} as prediction_lower_95,
    {{ logit_limit('rates.prevalence', 'rates.prediction_error', 'rates.t_quantile') }} as prediction_upper_95,
    standardised.prevalence as standardised_prevalence,
    rates.independent_cases / rates.people as unadjusted_prevalence,
    case
        when rates.raked_share = 1 then 'raked'
        when rates.raked_share > 0 then 'partly raked'
        else methods.unraked
    end || rates.shifts as method,  -- noqa: RF04
    methods.asks_for_raking and rates.raked_share < 1 as is_raking_fallback,
    bootstrap.standard_error as bootstrap_standard_error,
    bootstrap.lower_95 as bootstrap_lower_95,
    bootstrap.upper_95 as bootstrap_upper_95,
    if(
        bootstrap.standard_error >= 0, greatest(rates.prevalence - {{ z_95() }} * bootstrap.standard_error, 0), null
    ) as bootstrap_normal_lower_95,
    if(
        bootstrap.standard_error >= 0, least(rates.prevalence + {{ z_95() }} * bootstrap.standard_error, 1), null
    ) as bootstrap_normal_upper_95,
    abs(bootstrap.standard_error / rates.coefficient_error - 1) > study.intervals_disagree as do_intervals_disagree,
    case
        when rates.standard_error is null then 'No interval: some of the published figures behind it have no limits.'
        when methods.is_published
            then 'The covariance is rebuilt from printed limits. This interval leaves out area-to-area variation.'
        when methods.unraked = 'proxy' then 'This interval carries only the uncertainty of the survey, not the proxy.'
        when rates.is_assumed
            then
                'The confidence interval leaves out variation within the areas that the survey names. '
                || 'The prediction interval assumes its size.'
        when methods.unraked = 'multilevel' then 'This interval carries the coefficients and the areas'' own effects.'
        when rates.prediction_error is not null
            then 'The confidence interval is for areas like this one, the prediction interval for this area itself.'
        else 'These intervals carry only the uncertainty of the coefficients, not area-to-area variation.'
    end as interval_note,
    rates.lsoa_coverage,
    rates.population_coverage,
    -- Rounded, or an area with exactly the limit would be flagged by the order of a sum.
    round(rates.lsoa_coverage * rates.population_coverage, 12) < study.low_coverage as is_low_coverage,
    if(study.has_head_counts, rates.people < study.small_population, null) as is_small_population,
    rates.standard_error / rates.prevalence > study.imprecise as is_imprecise,
    areas.is_apportioned,
    study.is_synthetic,
    methods.is_published and rates.standard_error is not null as is_covariance_rebuilt,
    round(rates.mean_unsurveyed_share, 12) > 0.5 as is_unsurveyed,
    round(rates.mean_is_extrapolated, 12) > 0.5 as is_extrapolated,
    {{ area_key('rates.area_level', 'rates.area_code') }} as area_key
from rates
inner join {{ ref('area_tree') }} as areas using (area_level, area_code)
inner join {{ ref('condition_methods') }} as methods using (condition)
left join standardised using (condition, area_level, area_code)
left join {{ ref('bootstrap_estimates') }} as bootstrap using (condition, area_level, area_code)
cross join {{ ref('study') }} as study
