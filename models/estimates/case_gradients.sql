-- How each base area's cases move with each coefficient, for the models that have a covariance.
-- A shift of the log odds is taken as fixed, so it only scales a stratum's slope.
with strata as (
    select
        periods.target_id,
        periods.period_id,
        periods.stratum_id,
        periods.is_raked,
        strata.model_id,
        strata.cell_id,
        strata.effect,
        periods.people * periods.risk * (1 - periods.risk)
        / (periods.unshifted_risk * (1 - periods.unshifted_risk)) as people
    from {{ ref('stratum_periods') }} as periods
    inner join {{ ref('target_strata') }} as strata using (target_id, stratum_id)
    where periods.condition in (
        select coefficients.condition
        from {{ ref('risk_coefficients') }} as coefficients
        where coefficients.covariances is not null
    )
),

independent_strata as (
    select * from strata
    where not is_raked
),

independent as (
    {{ case_gradients(
        'independent_strata', ref('block_shares'), ref('block_products'), ref('risk_cells'), ref('quadrature_nodes')
    ) }}
),

raked as (
    select
        target_id,
        strata.period_id,
        strata.people,
        unnest(raked.gradients) as slope,
        generate_subscripts(raked.gradients, 1) as parameter
    from strata
    inner join {{ ref('raked_risks') }} as raked using (target_id, stratum_id)
    where strata.is_raked
),

gradients as (
    select * from independent
    union all by name
    select
        target_id,
        period_id,
        parameter,
        sum(people * slope) as gradient
    from raked
    group by all
)

select
    targets.condition,
    targets.area_code,
    gradients.period_id,
    gradients.parameter,
    gradients.gradient
from gradients
inner join {{ ref('targets') }} as targets using (target_id)
