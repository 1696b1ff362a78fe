-- How each base area's cases move with each coefficient, for the models that have a covariance.
with wanted as (
    select targets.*
    from {{ ref('targets') }} as targets
    where targets.condition in (
        select coefficients.condition
        from {{ ref('risk_coefficients') }} as coefficients
        where coefficients.covariances is not null
    )
    and targets.target_id in (select shown.target_id from {{ ref('stratum_estimates') }} as shown)
),

wanted_strata as (
    select * from {{ ref('target_strata') }}
    where target_id in (select wanted.target_id from wanted)
),

wanted_shares as (
    select * from {{ ref('block_shares') }}
    where target_id in (select wanted.target_id from wanted)
),

by_cell as (
    {{ cell_gradients(
        'wanted_strata', 'wanted_shares', ref('block_products'), ref('risk_cells'), ref('quadrature_nodes')
    ) }}
),

cell_parameters as (
    select
        cell_id,
        unnest(parameters) as parameter
    from {{ ref('risk_cells') }}
),

by_parameter as (
    select
        by_cell.target_id,
        cell_parameters.parameter,
        sum(by_cell.gradient) as gradient
    from by_cell
    inner join cell_parameters using (cell_id)
    group by all
)

select
    wanted.condition,
    wanted.area_code,
    by_parameter.parameter,
    wanted.population * by_parameter.gradient as gradient
from by_parameter
inner join wanted using (target_id)
