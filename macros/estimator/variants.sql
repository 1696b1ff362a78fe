{#- Each group's share of each stratum of the base areas in a batch, where it has anybody. -#}
{% macro group_shares() -%}
    with shares as (
        select
            marginals.area_code,
            variants.variant_id,
            marginals.stratum_id,
            marginals.share
        from {{ areas_in_batch(ref('marginals')) }} as marginals
        inner join {{ ref('study_variants') }} as variants using (factor, level)
        where variants.part is null and marginals.share > 0
        union all
        select
            homes.area_code,
            variant_id,
            0 as stratum_id,
            sum(homes.patients) / sum(sum(homes.patients)) over (partition by homes.area_code, variants.name) as share
        from {{ areas_in_batch(ref('group_homes')) }} as homes
        inner join {{ ref('study_variants') }} as variants using (variant_id)
        where variants.part is not null
        group by homes.area_code, variant_id, variants.name
    )

    select shares.* replace (strata.stratum_id as stratum_id)
    from shares
    inner join {{ ref('study_strata') }} as strata on shares.stratum_id in (0, strata.stratum_id)
{%- endmacro %}


{#-
`marginals` for each variant. A group that is known by place starts from its own homes' shares, and any other variant
from its base area's. Then people move between levels.
-#}
{% macro variant_marginals() -%}
    with variants as (
        select distinct variant_id from {{ ref('variant_models') }}
    ),

    at_home as not materialized (
        select * from {{ areas_in_batch(ref('group_marginals')) }}
    ),

    unmoved as materialized (
        select * from at_home
        union all by name
        select
            marginals.* exclude (coverage),
            variant_id
        from {{ areas_in_batch(ref('marginals')) }} as marginals
        cross join variants
        anti join at_home using (area_code, variant_id, factor, stratum_id)
    ),

    flows as (
        select
            variant_id,
            unnest(moved_factors) as factor,
            unnest(from_levels) as level,
            unnest(to_levels) as to_level,
            unnest(shares) as share
        from {{ ref('study_variants') }}
    ),

    parts as (
        select * from unmoved
        union all by name
        select unmoved.* replace (flows.to_level as level, unmoved.share * flows.share as share)
        from unmoved
        inner join flows using (variant_id, factor, level)
    )

    select
        * exclude (share),
        sum(share) as share
    from parts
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
