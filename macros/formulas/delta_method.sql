{#-
Adds up parts of gradients, into one list for each model and set of `keys`. An area lacks the parameters of strata in
which it has nobody, and its list has zeros there.
-#}
{% macro gradient_vectors(parts, coefficients, keys) -%}
    with models as (
        select
            model_id,
            list(parameter order by parameter) as parameters
        from {{ coefficients }}
        group by all
    ),

    sums as (
        select
            model_id,
            {{ keys | join(', ') }},
            parameter,
            sum(gradient) as gradient
        from {{ parts }}
        group by all
    ),

    known as (
        select
            * exclude (parameter, gradient),
            list(parameter) as parameters,
            list(gradient) as gradients
        from sums
        group by all
    )

    select
        known.* exclude (parameters, gradients),
        {{ in_order_of('models.parameters', 'known.parameters', 'known.gradients') }} as gradients
    from known
    inner join models using (model_id)
{%- endmacro %}


{#- The delta method, g'Vg, for each of those lists. -#}
{% macro delta_variances(vectors, coefficients) -%}
    with models as (
        select
            model_id,
            condition,
            list(covariances order by parameter) as covariances,
            -- After imputation each coefficient has its own degrees of freedom; the fewest is the safe choice.
            max(t_quantile) as t_quantile
        from {{ coefficients }}
        group by all
    )

    select
        vectors.* exclude (model_id, gradients),
        models.condition,
        models.t_quantile,
        greatest(list_inner_product(
            vectors.gradients, [list_inner_product(vectors.gradients, own) for own in models.covariances]
        ), 0) as variance
    from {{ vectors }} as vectors
    inner join models on {{ same_without_copying('vectors.model_id', 'models.model_id') }}
{%- endmacro %}
