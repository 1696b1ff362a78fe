{{ batched_by('validation_batches') }}

-- The risks that the trials of area effects start from.
{%- set cells, waves = ref('validation_cells'), ref('validation_waves') %}
with trial_cells as materialized (
    select * from {{ cells }}
    where model_id in (
        select fits.model_id from {{ ref('validation_fits') }} as fits
        where fits.method = 'area_effects'
    )
),

trial_targets as materialized (
    {{ targets_of('trial_cells') }}
),

{{ trial_steps('trial_targets', 'trial_cells', waves) }}

select
    model_id,
    area_code,
    stratum_id,
    people,
    risk
from ({{ trial_strata('trial_targets', 'trial_products', 'trial_cells', waves) }})
