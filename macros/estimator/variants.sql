{#-
A target for each variant of each of `today`'s. A group has `shares` of the strata in `share_strata`, where 0 is
everyone. It has no target where it has nobody.
-#}
{% macro variant_targets_of(today) -%}
    with at_home as materialized (
        select
            homes.area_code,
            variant_id,
            variants.part,
            sum(homes.patients) / sum(sum(homes.patients)) over (partition by homes.area_code, variants.name) as share
        from {{ areas_in_batch(ref('group_homes')) }} as homes
        inner join {{ ref('study_variants') }} as variants using (variant_id)
        group by homes.area_code, variant_id, variants.name, variants.part
    ),

    group_shares as (
        select
            marginals.area_code,
            variants.variant_id,
            list(marginals.stratum_id) as share_strata,
            list(marginals.share) as shares
        from {{ areas_in_batch(ref('marginals')) }} as marginals
        inner join {{ ref('study_variants') }} as variants using (factor, level)
        where variants.part is null and marginals.share > 0
        group by all
        union all
        select
            area_code,
            variant_id,
            [0] as share_strata,
            [share] as shares
        from at_home
        where part is not null
    )

    select
        targets.* exclude (target_id),
        targets.target_id as today_id,
        variants.variant_id,
        variants.group_id,
        variants.kind,
        variants.periods_with_limits,
        group_shares.share_strata,
        group_shares.shares,
        if(variants.is_by_place and at_home.share > 0, variants.variant_id, 0) as home_group_id,
        dense_rank() over (order by targets.target_id, variants.name)::integer as grouping_id,
        row_number() over (order by targets.target_id, variants.name, variants.variant_id)::integer as target_id
    from {{ areas_in_batch(ref('targets')) }} as targets
    inner join {{ ref('variant_models') }} as variants using (model_id)
    left join group_shares using (area_code, variant_id)
    left join at_home using (area_code, variant_id)
    semi join {{ today }} as today on targets.target_id = today.target_id
    where variants.kind != 'group' or group_shares.shares is not null
{%- endmacro %}


{#- The marginals of a batch's base areas, as `home_group_id` 0, and those of their groups that are known by place. -#}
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
