with bands as (
    select distinct
        condition,
        age_band,
        age
    from {{ ref('register_bases') }}
    where age_band is not null
)

select
    condition,
    bands.age_band,
    fits.ratio as detection_ratio,
    true as is_age_adjusted,
    study.is_synthetic,
    format('The log of the ratio is a smooth curve in age, fitted on {:,} areas.', trust.areas_fitted) as note
from {{ ref('usual_fits') }} as fits
inner join bands using (condition, age)
inner join {{ ref('register_trust') }} as trust using (condition)
cross join {{ ref('study') }} as study
where trust.no_signal_reason is null
order by condition, age
