{{ batched_by('validation_batches') }}

-- Each trial's `target_errors`, in the base areas that it is scored on.
{%- set cells, waves = ref('validation_cells'), ref('validation_waves') %}
{%- set coefficients = coefficients_in(ref('validation_fits')) %}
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

wanted_pairs as (
    select every_pair.* from ({{ targets_of(cells) }}) as every_pair
    semi join wanted using (model_id, area_code)
),

trial_targets as materialized (
    {{ with_offsets('wanted_pairs', areas_in_batch(ref('validation_offsets'))) }}
),

{{ trial_steps('trial_targets', cells, waves, has_offsets=true) }},

moved as not materialized (
    select
        trial_targets.target_id,
        moves.stratum_id,
        moves.risk,
        moves.gradients
    from {{ areas_in_batch(ref('validation_moves')) }} as moves
    inner join trial_targets using (model_id, area_code)
    where moves.stratum_id is not null
),

trial_risks as materialized (
    select
        strata.* exclude (is_raked, unshifted_risk, risk),
        moved.gradients is not null as is_raked,
        if(moved.gradients is null, strata.risk, moved.risk) as unshifted_risk,
        coalesce(moved.risk, strata.risk) as risk
    from ({{ trial_strata('trial_targets', 'trial_products', cells, waves) }}) as strata
    left join moved using (target_id, stratum_id)
),

gradients as (
    {{ target_gradients('trial_risks', 'trial_blocks', 'trial_products', coefficients, cells, waves, 'moved') }}
),

trial_regions as (
    select * from {{ ref('validation_moves') }}
    where area_level is not null
)

select * from ({{ errors_of('gradients', 'trial_targets', coefficients, 'trial_regions') }})
