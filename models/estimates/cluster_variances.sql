-- The variance of an area's own effect on the log odds. That of one survey cluster is known, less any part that
-- regional or random effects now explain. An area averages many homes whose effects are partly alike, so its variance
-- is smaller: by Fairfield Smith's law, in proportion to a power of their effective number.
with between_regions as (
    select distinct
        condition,
        variance
    from {{ ref('region_effects') }}
    union all
    select
        condition,
        sum(adjustments.estimate) as variance
    from {{ ref('risk_adjustments') }} as adjustments
    inner join {{ ref('study_conditions') }} as conditions using (condition)
    where adjustments.adjustment = 'area_variance' and conditions.is_multilevel
    group by all
),

clusters as (
    select
        condition,
        study.cluster_decay,
        greatest(adjustments.estimate - coalesce(between_regions.variance, 0), 0) as variance
    from {{ ref('risk_adjustments') }} as adjustments
    left join between_regions using (condition)
    cross join {{ ref('study') }} as study
    where adjustments.adjustment = 'cluster_variance' and study.prediction_intervals
),

homes as (
    select
        parents.area_level,
        parents.area_code,
        homes.lsoa_code,
        sum(parents.fraction * homes.patients) as patients
    from {{ ref('patient_homes') }} as homes
    inner join {{ ref('base_area_parents') }} as parents on homes.area_code = parents.base_area_code
    where exists (select 1 from clusters)
    group by all
),

areas as (
    select
        area_level,
        area_code,
        {{ effective_number('patients') }} as effective_homes
    from homes
    group by all
)

select
    clusters.condition,
    areas.area_level,
    areas.area_code,
    clusters.variance / pow(areas.effective_homes, clusters.cluster_decay) as variance
from clusters
cross join areas
