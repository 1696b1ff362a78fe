{#- The marginals of the base areas in a batch, as `home_group_id` 0, and those of their groups with homes of their own. -#}
{% macro with_group_marginals() -%}
    (
        select * from {{ areas_in_batch(ref('group_marginals')) }}
        union all by name
        select
            *,
            0 as home_group_id
        from {{ areas_in_batch(ref('marginals')) }}
    )
{%- endmacro %}


{#- For each variant, each of the numbered `margins` after its moves, as a weighted sum of those before them. -#}
{% macro moves_among(margins) -%}
    with flows as (
        select
            variant_id,
            unnest(moved_factors) as factor,
            unnest(from_levels) as level,
            unnest(to_levels) as to_level,
            unnest(shares) as share
        from {{ ref('study_variants') }}
    ),

    terms as (
        select
            variants.variant_id,
            margins.place,
            margins.place as source,
            1 as weight
        from {{ margins }} as margins
        cross join {{ ref('study_variants') }} as variants
        union all
        select
            flows.variant_id,
            goals.place,
            sources.place as source,
            flows.share as weight
        from flows
        inner join {{ margins }} as sources using (factor, level)
        inner join {{ margins }} as goals using (factor, stratum_id)
        where flows.to_level = goals.level
    ),

    sums as (
        select
            variant_id,
            place,
            list(source) as places,
            list(weight) as weights
        from terms
        group by all
    )

    select
        variant_id,
        list({ 'places': places, 'weights': weights } order by place) as sums
    from sums
    group by all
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
