with scales as (
    select distinct
        condition,
        overall_ratio
    from {{ ref('funnel_scores') }}
),

bands as (
    select distinct
        age_band,
        first_age
    from {{ ref('study_strata') }}
)

select
    ratios.condition,
    ratios.age_band,
    ratios.is_age_adjusted,
    ratios.note,
    study.is_synthetic,
    ratios.ratio * scales.overall_ratio as detection_ratio
from {{ ref('age_ratios') }} as ratios
inner join scales using (condition)
inner join bands using (age_band)
cross join {{ ref('study') }} as study
order by ratios.condition, bands.first_age
