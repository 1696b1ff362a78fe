{{ batched_by('validation_batches') }}

-- Each trial's cases in the base areas that it is scored on, with all that their errors are made of.
with scored as (
    select
        model_id,
        scored_level as area_level,
        unnest(scored_areas) as area_code
    from {{ ref('validation_fits') }}
),

wanted as (
    select
        scored.model_id,
        parents.base_area_code as area_code
    from scored
    inner join {{ ref('base_area_parents') }} as parents using (area_level, area_code)
),

targets as materialized (
    select everywhere.*
    from (
        {{ with_offsets(targets_of(ref('validation_cells')), areas_in_batch(ref('validation_offsets'))) }}
    ) as everywhere
    semi join wanted using (model_id, area_code)
),

totals as (
    {{ trial_cases(
        'targets',
        coefficients_in(ref('validation_fits')),
        ref('validation_cells'),
        ref('validation_waves'),
        has_offsets=true
    ) }}
)

select
    totals.* exclude (target_id, gradients),
    targets.sources,
    targets.errors,
    {{ gradients_with_offset('totals.gradients', 'targets.loadings') }}
from totals
inner join targets using (target_id)
