-- noqa: disable=LT02
{#-
The variance. `parts` says how far each base area moves with each `source` of error. An area moves by the sum of its
base areas' moves, and independent sources add as squares. So variances are never summed over areas.
A row may have several sources side by side, one in each of its `errors`.
-#}
{% macro variance_of(parts, keys, errors=['error']) -%}
    select
        {{ for_each('#', keys) }}
        area_level,
        area_code,
        sum({% for error in errors %}{{ error }} * {{ error }}{{ ' + ' if not loop.last }}{% endfor %}) as variance
    from ({{ rolled_up(parts, keys + ['source'], errors) }})
    group by all
{%- endmacro %}


{#- Every area's people and cases in each period, and the variance of those cases under its model. -#}
{% macro totals_of(errors, coefficients) -%}
    {%- set keys = ['model_id', 'period_id'] -%}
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
            model_id,
            period_id,
            area_code,
            source
        from eights
    ),

    effect_parts as not materialized (
        select
            model_id,
            period_id,
            area_code,
            unnest(effects) as source,
            unnest(effect_errors) as error
        from {{ errors }}
    ),

    models as (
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
        from_coefficients.variance as coefficient_variance,
        from_coefficients.variance + coalesce(from_effects.variance, 0) as model_variance
    from ({{ rolled_up(errors, keys, ['people', 'cases', 'slope'], squares=['slope']) }}) as amounts
    inner join models using (model_id)
    left join ({{ variance_of('coefficient_parts', keys, eight) }}) as from_coefficients
        using (model_id, period_id, area_level, area_code)
    left join ({{ variance_of('effect_parts', keys) }}) as from_effects
        using (model_id, period_id, area_level, area_code)
    where amounts.people > 0
{%- endmacro %}
