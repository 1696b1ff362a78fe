-- All areas share one set of coefficients, so their errors move together:
-- a larger area sums the gradients of its base areas, never their variances.
with gradients as (
    select
        gradients.condition,
        gradients.period_id,
        parents.area_level,
        parents.area_code,
        gradients.parameter,
        sum(parents.fraction * gradients.gradient) as gradient
    from {{ ref('case_gradients') }} as gradients
    inner join {{ ref('base_area_parents') }} as parents on gradients.area_code = parents.base_area_code
    group by all
)

select * from (
    {{ delta_variances('gradients', ref('risk_coefficients'), ['condition', 'period_id', 'area_level', 'area_code']) }}
)
