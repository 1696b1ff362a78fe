-- What a prediction interval adds to the variance of an area's cases. Each area that the survey names has an effect
-- of its own, unless the model has estimated it. Within those, the survey's clusters tell how places vary. Without
-- clusters, base areas are assumed to vary by a stated multiple of the variance between the smallest named areas.
with named_levels as (
    select
        adjustments.condition,
        levels.area_level,
        levels.position,
        adjustments.estimate as variance,
        coalesce(levels.position >= modelled.position, false) as is_modelled
    from {{ ref('risk_adjustments') }} as adjustments
    inner join {{ ref('study_conditions') }} as conditions on adjustments.condition = conditions.condition
    inner join {{ ref('study_area_levels') }} as levels on adjustments.subject = levels.area_level
    left join {{ ref('study_area_levels') }} as modelled on conditions.modelled_level = modelled.area_level
    cross join {{ ref('study') }} as study
    where adjustments.adjustment = 'area_variance' and study.prediction_intervals
),

smallest_named as (
    select
        condition,
        position,
        variance
    from named_levels
    qualify position = min(position) over (partition by condition)
),

slopes as (
    select
        targets.condition,
        parents.area_level,
        parents.area_code,
        parents.base_area_code,
        parents.fraction * gradients.slope as slope
    from {{ ref('case_gradients') }} as gradients
    inner join {{ ref('targets') }} as targets using (model_id, area_code)
    inner join {{ ref('base_area_parents') }} as parents on gradients.area_code = parents.base_area_code
    where gradients.period_id = 0
),

shared as (
    select
        slopes.condition,
        slopes.area_level,
        slopes.area_code,
        named.variance * pow(sum(slopes.slope * parents.fraction), 2) as variance
    from slopes
    inner join named_levels as named on slopes.condition = named.condition
    inner join {{ ref('base_area_parents') }} as parents
        on slopes.base_area_code = parents.base_area_code and named.area_level = parents.area_level
    where not named.is_modelled
    group by slopes.condition, slopes.area_level, slopes.area_code, named.area_level, named.variance, parents.area_code
),

between_areas as (
    select
        condition,
        area_level,
        area_code,
        sum(variance) as variance
    from shared
    group by all
),

totals as (
    select
        condition,
        area_level,
        area_code,
        sum(slope) as slope,
        sum(slope * slope) as squares
    from slopes
    group by all
)

select
    condition,
    area_level,
    area_code,
    clusters.variance is null and levels.position < named.position as is_assumed,
    case
        when clusters.variance is not null
            then greatest(clusters.variance * pow(totals.slope, 2), between_areas.variance)
        else
            coalesce(between_areas.variance, 0)
            + if(levels.position < named.position, study.within_area_variance * named.variance * totals.squares, 0)
    end as variance
from totals
inner join {{ ref('study_area_levels') }} as levels using (area_level)
left join {{ ref('cluster_variances') }} as clusters using (condition, area_level, area_code)
left join between_areas using (condition, area_level, area_code)
left join smallest_named as named using (condition)
cross join {{ ref('study') }} as study
where clusters.variance is not null or named.variance is not null
