{{ batched_by('area_batches') }}

select
    condition,
    area_code,
    strata.age_band,
    any_value(base.register) as register,
    any_value(base.expected_cases) * sum(estimates.register_cases)
    / sum(sum(estimates.register_cases)) over (partition by condition, area_code) as expected_cases
from {{ areas_in_batch(ref('stratum_estimates')) }} as estimates
inner join {{ areas_in_batch(ref('base_comparison')) }} as base using (condition, area_code)
inner join {{ ref('study_strata') }} as strata on estimates.stratum_id = strata.stratum_id
where base.expected_cases > 0 and estimates.register_cases > 0
group by condition, area_code, strata.age_band
