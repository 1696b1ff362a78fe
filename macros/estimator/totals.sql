-- noqa: disable=LT02
{#-
The variance. `parts` says how far each base area moves with each `source` of error. An area moves by the sum of its
base areas' moves, and independent sources add as squares. So variances are never summed over areas.
A row may have several sources side by side, one in each of its `errors`.

With `weights`, the variance is of a sum over an area's periods, each times its weight. That sum is called a `figure`.
-#}
{% macro variance_of(parts, keys, errors=['error'], by_group=false, weights=none) -%}
    with moves as not materialized (
        {{ rolled_up(parts, keys + ['source'], errors, by_group=by_group) }}
    )

    {%- if weights %},

        of_figures as (
            select
                model_id,
                area_level,
                area_code,
                weights.figure,
                {{ for_each('sum(weights.weight * moves.#) as #', errors) }}
                moves.source
            from moves
            inner join {{ weights }} as weights using (model_id, period_id, area_level, area_code)
            group by all
        )
    {%- endif %}

    select
        {{ for_each('#', ['model_id', 'figure'] if weights else keys) }}
        area_level,
        area_code,
        sum({% for error in errors %}{{ error }} * {{ error }}{{ ' + ' if not loop.last }}{% endfor %}) as variance
    from {{ 'of_figures' if weights else 'moves' }}
    group by all
{%- endmacro %}


{#- That variance under a model, from `errors` such as `target_errors`. It is null for a model with no covariance. -#}
{% macro model_variance_of(errors, by_group=false, weights=none) -%}
    {%- set keys = ['model_id', 'period_id'] -%}
    {%- set carried = keys + ['area_code'] + (['group_id'] if by_group else []) -%}
    {#- Eight to a row, since finding a row's areas costs far more than adding to them. -#}
    {%- set eight = ['e1', 'e2', 'e3', 'e4', 'e5', 'e6', 'e7', 'e8'] -%}
    with eights as not materialized (
        select
            *,
            unnest(range(0, len(coefficient_errors), 8))::integer as source
        from {{ errors }}
    ),

    coefficient_parts as not materialized (
        select
            {%- for name in eight %}
                coalesce(coefficient_errors[source + {{ loop.index }}], 0) as {{ name }},
            {%- endfor %}
            {{ for_each('#', carried) }}
            source
        from eights
    ),

    effect_parts as not materialized (
        select
            {{ for_each('#', carried) }}
            unnest(effects) as source,
            unnest(effect_errors) as error
        from {{ errors }}
    )

    select
        from_coefficients.* exclude (variance),
        from_coefficients.variance as coefficient_variance,
        from_coefficients.variance + coalesce(from_effects.variance, 0) as model_variance
    from ({{ variance_of('coefficient_parts', keys, eight, by_group, weights) }}) as from_coefficients
    left join ({{ variance_of('effect_parts', keys, ['error'], by_group, weights) }}) as from_effects
        using (model_id, {{ 'figure' if weights else 'period_id' }}, area_level, area_code)
{%- endmacro %}


{#- Every area's people and cases in each period, and the variance of those cases under its model. -#}
{% macro totals_of(errors, coefficients, by_group=false) -%}
    with models as (
        select
            model_id,
            condition,
            -- After imputation each coefficient has its own degrees of freedom; the fewest is the safe choice.
            coalesce(max(t_quantile), {{ z_95() }}) as t_quantile
        from {{ coefficients }}
        group by all
    )

    select
        amounts.*,
        models.condition,
        models.t_quantile,
        variances.coefficient_variance,
        variances.model_variance
    from (
        {{ rolled_up(errors, ['model_id', 'period_id'], ['people', 'cases', 'slope'], ['slope'], by_group) }}
    ) as amounts
    inner join models using (model_id)
    left join ({{ model_variance_of(errors, by_group) }}) as variances
        using (model_id, period_id, area_level, area_code)
    where amounts.people > 0
{%- endmacro %}
