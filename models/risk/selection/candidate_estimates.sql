{{ batched_by('candidate_batches') }}

-- Each candidate's cases in each base area, and their standard error.
with targets as materialized (
    {{ targets_of(ref('candidate_cells')) }}
),

totals as materialized (
    {{ trial_cases('targets', ref('candidate_fits'), ref('candidate_cells'), ref('candidate_waves')) }}
),

variances as (
    {{ delta_variances('totals', ref('candidate_fits')) }}
)

select
    fits.condition,
    fits.candidate,
    variances.area_code,
    variances.cases,
    sqrt(variances.variance) as error
from variances
inner join targets on variances.target_id = targets.target_id
inner join {{ ref('candidate_fits') }} as fits on targets.model_id = fits.model_id and fits.parameter = 1
