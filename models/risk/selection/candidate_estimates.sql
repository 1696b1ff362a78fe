{{ batched_by('candidate_batches') }}

-- Each candidate's cases in each base area, and their standard error, by the steps that give the estimates.
{%- set fits, cells, waves = ref('candidate_fits'), ref('candidate_cells'), ref('candidate_waves') %}
with trial_targets as materialized (
    {{ targets_of(cells) }}
),

{{ trial_steps('trial_targets', cells, waves) }},

trial_risks as materialized (
    {{ trial_strata('trial_targets', 'trial_products', cells, waves) }}
),

gradients as (
    {{ target_gradients('trial_risks', 'trial_blocks', 'trial_products', fits, cells, waves) }}
),

errors as (
    {{ coefficient_errors('gradients', fits) }}
)

select
    fits.condition,
    fits.candidate,
    trial_targets.area_code,
    errors.cases,
    sqrt({{ sum_of_squares('errors.coefficient_errors') }}) as error
from errors
inner join trial_targets on errors.target_id = trial_targets.target_id
inner join {{ fits }} as fits on errors.model_id = fits.model_id and fits.parameter = 1
