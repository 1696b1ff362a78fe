{{ batched_by('area_batches') }}

-- How each base area's cases move with each coefficient, for the models that have a covariance.
-- A shift of the log odds is taken as fixed, so it only scales a stratum's slope.
with age_sex_cells as (
    select * from {{ ref('risk_cells') }}
    where kind = 'age_sex' and model_id in (
        select coefficients.model_id
        from {{ ref('applied_coefficients') }} as coefficients
        where coefficients.covariances is not null
    )
),

strata as materialized (
    select
        cells.model_id,
        cells.cell_id,
        cells.block_stratum_id,
        periods.target_id,
        periods.period_id,
        stratum_id,
        periods.is_raked,
        periods.people * periods.risk * (1 - periods.risk)
        / (periods.unshifted_risk * (1 - periods.unshifted_risk)) as people
    from {{ areas_in_batch(ref('stratum_periods')) }} as periods
    inner join age_sex_cells as cells using (condition, stratum_id)
),

unraked as not materialized (
    select * from strata
    where not is_raked
),

independent as (
    {{ case_gradients(
        'unraked',
        areas_in_batch(ref('block_shares')),
        areas_in_batch(ref('block_products')),
        ref('risk_cells'),
        ref('risk_waves')
    ) }}
),

parts as (
    select * from independent
    union all by name
    select
        strata.model_id,
        target_id,
        strata.period_id,
        strata.people * unnest(raked.gradients) as gradient,
        generate_subscripts(raked.gradients, 1)::integer as parameter
    from strata
    inner join {{ targets_in_batch(ref('raked_risks')) }} as raked using (target_id, stratum_id)
    where strata.is_raked
)

select
    vectors.model_id,
    vectors.period_id,
    targets.area_code,
    {{ gradients_with_offset('vectors.gradients', 'targets.loadings') }}
from ({{ gradient_vectors('parts', ref('applied_coefficients'), ['target_id', 'period_id']) }}) as vectors
inner join {{ areas_in_batch(ref('targets')) }} as targets using (target_id)
