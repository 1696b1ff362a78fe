-- The variance of an area's cases: that of the coefficients, and that of each estimated shift of the log odds.
-- The false negatives are one source of error, and each region's effect, or random effect, is another.
with slopes as not materialized (
    select
        condition,
        area_code,
        period_id,
        stratum_id,
        people * risk * (1 - risk) as slope
    from {{ ref('stratum_periods') }}
),

base_errors as (
    select
        condition,
        slopes.area_code,
        slopes.period_id,
        null::varchar as source,
        sum(slopes.slope * missed.standard_error) as error
    from slopes
    inner join {{ ref('risk_adjustments') }} as missed using (condition)
    inner join {{ ref('study_strata') }} as strata on slopes.stratum_id = strata.stratum_id
    where missed.adjustment = 'false_negatives' and strata.first_age >= missed.min_age
    group by all
    union all
    select
        regions.condition,
        slopes.area_code,
        slopes.period_id,
        regions.area_code as source,
        sum(slopes.slope * parents.fraction * regions.standard_error) as error
    from {{ ref('region_effects') }} as regions
    inner join {{ ref('base_area_parents') }} as parents using (area_level, area_code)
    inner join slopes on regions.condition = slopes.condition and parents.base_area_code = slopes.area_code
    group by all
    union all
    select
        targets.condition,
        targets.area_code,
        gradients.period_id,
        unnest(targets.sources) as source,
        gradients.slope * unnest(targets.errors) as error
    from {{ ref('targets') }} as targets
    inner join {{ ref('case_gradients') }} as gradients using (model_id, area_code)
    where targets.sources is not null
),

errors as (
    select
        base_errors.condition,
        base_errors.period_id,
        parents.area_level,
        parents.area_code,
        base_errors.source,
        sum(parents.fraction * base_errors.error) as error
    from base_errors
    inner join {{ ref('base_area_parents') }} as parents on base_errors.area_code = parents.base_area_code
    group by all
),

shifts as (
    select
        condition,
        period_id,
        area_level,
        area_code,
        sum(error * error) as variance
    from errors
    group by all
)

select
    condition,
    period_id,
    area_level,
    area_code,
    coefficients.t_quantile,
    coefficients.variance as coefficient_variance,
    coefficients.variance + coalesce(shifts.variance, 0) as variance
from {{ ref('coefficient_variances') }} as coefficients
left join shifts using (condition, period_id, area_level, area_code)
