{#-
A what-if's `errors` become those of its change in cases. An attributable fraction's become those of the ratio to
today's cases, so they leave out whatever moves both alike. `target_errors` has none for a model whose covariance is
partial, so today is one of its variants.
-#}
{% macro differences_from_today(errors) -%}
    with unmoved as (
        select * from {{ errors }}
        where kind = 'today'
        union all by name
        select
            * exclude (target_id),
            target_id as today_id
        from {{ areas_in_batch(ref('target_errors')) }}
        where period_id = 0 and model_id not in (select model_id from {{ errors }} where kind = 'today')
    ),

    differences as (
        select
            own.* exclude (target_id, today_id, kind, slope, coefficient_errors, effect_errors),
            if(own.kind = 'what_if', 1, own.cases / unmoved.cases) as weight,
            own.slope - weight * unmoved.slope as slope,
            [z[1] - weight * z[2] for z in list_zip(own.coefficient_errors, unmoved.coefficient_errors)]
                as coefficient_errors,
            [
                own.effect_errors[place] - weight * unmoved.effect_errors[list_position(unmoved.effects, effect)]
                for effect, place in own.effects
            ] as effect_errors
        from {{ errors }} as own
        inner join unmoved using (today_id)
        where own.kind in ('what_if', 'attributable')
    )

    select * exclude (weight) from differences
{%- endmacro %}


{#-
Each area's what-ifs or attributable fractions, as their `kind` says, beside today's cases. The `margin` is half of a
95% interval, per person. Whatever the model does not know about the area moves it too. A change rests on the odds
ratios above all, so it has no margin if they have no limits.
-#}
{% macro changes_of(kind) -%}
    select
        estimates.condition,
        estimates.area_key,
        estimates.area_level,
        estimates.area_code,
        estimates.area_name,
        estimates.is_apportioned,
        estimates.is_synthetic,
        estimates.population,
        estimates.prevalence as prevalence_today,
        variants.name,
        variants.label,
        variants.level,
        totals.cases / totals.people as prevalence,
        totals.t_quantile * sqrt(
            {{ known_variance('totals.model_variance', 'variants') }} + pow(totals.slope, 2) * limits.area_variance
        ) / totals.people as margin,
        concat_ws(
            ' ',
            'This is an association in the model, with no lag, and not the effect of a policy.',
            {{ printed_note('totals.model_variance', 'variants') }}
        ) as note
    from {{ ref('variant_totals') }} as totals
    inner join {{ ref('variant_models') }} as variants using (model_id, condition)
    inner join {{ ref('area_estimates') }} as estimates using (condition, area_level, area_code)
    inner join {{ ref('area_limits') }} as limits using (model_id, condition, area_level, area_code)
    where variants.kind = '{{ kind }}' and totals.period_id = variants.variant_id and limits.period_id = 0
{%- endmacro %}


{#- A proxy's pattern is taken to be exact. -#}
{% macro known_variance(model_variance, variants) -%}
    coalesce({{ model_variance }}, if({{ variants }}.unraked = 'proxy', 0, null))
{%- endmacro %}


{% macro printed_note(model_variance, variants) -%}
    case
        when {{ variants }}.unraked = 'proxy' then 'The proxy''s own pattern is taken to be exact.'
        when {{ model_variance }} is null then 'There are no limits, since some printed odds ratios have none.'
        when not {{ variants }}.has_covariance then 'Printed figures that have no limits are taken to be exact.'
    end
{%- endmacro %}
