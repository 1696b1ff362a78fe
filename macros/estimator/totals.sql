{#-
The variance. `parts` says how far each base area moves with each `source` of error. An area moves by the sum of its
base areas' moves, and independent sources add as squares. So variances are never summed over areas.
-#}
{% macro variance_of(parts, keys) -%}
    select
        {{ for_each('#', keys) }}
        area_level,
        area_code,
        sum(error * error) as variance
    from ({{ rolled_up(parts, keys + ['source'], ['error']) }})
    group by all
{%- endmacro %}


{#- Every area's people and cases in each period, and the variance of those cases under its model. -#}
{% macro totals_of(errors, coefficients) -%}
    {%- set keys = ['model_id', 'period_id'] -%}
    with coefficient_parts as not materialized (
        select
            model_id,
            period_id,
            area_code,
            generate_subscripts(coefficient_errors, 1)::integer as source,
            unnest(coefficient_errors) as error
        from {{ errors }}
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
    left join ({{ variance_of('coefficient_parts', keys) }}) as from_coefficients
        using (model_id, period_id, area_level, area_code)
    left join ({{ variance_of('effect_parts', keys) }}) as from_effects
        using (model_id, period_id, area_level, area_code)
    where amounts.people > 0
{%- endmacro %}
