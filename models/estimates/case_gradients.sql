{{ config(materialized='batched') }}

-- How each base area's cases move with each coefficient, for the models that have a covariance.
-- A shift of the log odds is taken as fixed, so it only scales a stratum's slope.
with people as (
    select
        target_id,
        period_id,
        stratum_id,
        is_raked,
        people * risk * (1 - risk) / (unshifted_risk * (1 - unshifted_risk)) as people
    from {{ areas_in_batch(ref('stratum_periods')) }}
    where condition in (
        select coefficients.condition
        from {{ ref('risk_coefficients') }} as coefficients
        where coefficients.covariances is not null
    )
),

unraked as (
    select * from people
    where not is_raked
),

independent_strata as (
    select strata.* from {{ areas_in_batch(ref('target_strata')) }} as strata
    semi join unraked using (target_id, stratum_id)
),

independent as (
    {{ case_gradients(
        'independent_strata',
        'people',
        targets_in_batch(ref('block_shares')),
        targets_in_batch(ref('block_products')),
        ref('risk_cells'),
        ref('risk_waves')
    ) }}
),

raked as (
    select
        target_id,
        people.period_id,
        people.people,
        unnest(raked.gradients) as slope,
        generate_subscripts(raked.gradients, 1) as parameter
    from people
    inner join {{ targets_in_batch(ref('raked_risks')) }} as raked using (target_id, stratum_id)
    where people.is_raked
),

by_target as (
    select * from independent
    union all by name
    select
        target_id,
        period_id,
        parameter,
        sum(people * slope) as gradient
    from raked
    group by all
),

-- A target that is raked in only some of its strata has two rows above for each parameter.
gradients as (
    select
        targets.model_id,
        targets.area_code,
        by_target.period_id,
        by_target.parameter,
        sum(by_target.gradient) as gradient
    from by_target
    inner join {{ areas_in_batch(ref('targets')) }} as targets using (target_id)
    group by all
)

select * from ({{ gradient_vectors('gradients', ref('risk_coefficients'), ['area_code', 'period_id']) }})
