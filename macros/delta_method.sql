{#-
Rows of gradients as one list for each model and set of `keys`. An area lacks the parameters of strata in which it
has nobody, and its list has zeros there.
-#}
{% macro gradient_vectors(gradients, coefficients, keys) -%}
    with models as (
        select
            model_id,
            max(parameter) as parameters
        from {{ coefficients }}
        group by all
    ),

    known as (
        select
            model_id,
            {{ keys | join(', ') }},
            list(parameter) as parameters,
            list(gradient) as gradients
        from {{ gradients }}
        group by all
    )

    select
        known.* exclude (parameters, gradients),
        [
            coalesce(known.gradients[list_position(known.parameters, parameter)], 0)
            for parameter in generate_series(1, models.parameters)
        ] as gradients
    from known
    inner join models using (model_id)
{%- endmacro %}


{#- The delta method, g'Vg, for each of those lists. -#}
{% macro delta_variances(vectors, coefficients, keys) -%}
    select
        coefficients.condition,
        vectors.{{ keys | join(', vectors.') }},
        greatest(sum(
            vectors.gradients[coefficients.parameter] * list_inner_product(vectors.gradients, coefficients.covariances)
        ), 0) as variance,
        any_value(vectors.gradients[1]) as intercept_gradient,
        -- After imputation each coefficient has its own degrees of freedom; the fewest is the safe choice.
        max(coefficients.t_quantile) as t_quantile
    from {{ vectors }} as vectors
    inner join {{ coefficients }} as coefficients using (model_id)
    group by all
{%- endmacro %}
