-- The delta method, g'Vg. All areas share one set of coefficients, so their errors move together:
-- a larger area sums the gradients of its base areas, never their variances.
with gradients as (
    select
        gradients.condition,
        parents.area_level,
        parents.area_code,
        gradients.parameter,
        sum(parents.fraction * gradients.gradient) as gradient
    from {{ ref('case_gradients') }} as gradients
    inner join {{ ref('base_area_parents') }} as parents on gradients.area_code = parents.base_area_code
    group by all
),

-- An area lacks the parameters of strata in which it has nobody, so each list says which it holds.
vectors as (
    select
        condition,
        area_level,
        area_code,
        list(parameter order by parameter) as parameters,
        list(gradient order by parameter) as gradients
    from gradients
    group by all
)

select
    vectors.condition,
    vectors.area_level,
    vectors.area_code,
    greatest(sum(
        vectors.gradients[list_position(vectors.parameters, coefficients.parameter)]
        * list_inner_product(vectors.gradients, list_select(coefficients.covariances, vectors.parameters))
    ), 0) as variance,
    -- After imputation each coefficient has its own degrees of freedom; the fewest is the safe choice.
    max(coefficients.t_quantile) as t_quantile
from vectors
inner join {{ ref('risk_coefficients') }} as coefficients using (condition)
group by all
