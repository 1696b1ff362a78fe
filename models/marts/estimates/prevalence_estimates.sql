select
    estimates.* exclude (is_model_imprecise, lacks_age, strata_note),  -- noqa: RF02
    limits.* exclude (
        model_id, condition, period_id, area_level, area_code, prevalence,  -- noqa: RF02
        people, slope, chance, area_variance  -- noqa: RF02
    ),
    limits.standard_error / estimates.prevalence > study.imprecise as is_imprecise,
    estimates.area_level = study.base_level and estimates.area_code in (
        select sources.area_code from {{ ref('area_sources') }} as sources
        where not sources.is_present
    ) as is_missing_from_a_source
from {{ ref('area_estimates') }} as estimates
inner join {{ ref('area_limits') }} as limits using (condition, area_level, area_code)
cross join {{ ref('study') }} as study
where limits.period_id = 0
order by estimates.condition, estimates.area_level, estimates.area_code
