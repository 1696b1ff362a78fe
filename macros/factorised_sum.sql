{#-
An area's prevalence is the sum over cells of weight x expit(log odds). Since

    expit(x) = 1/2 + sum over nodes j of c_j sin(t_j x),  to within the tolerance,

and a cell's weight and exp(i t x) are both products over blocks, the sum over cells becomes a product of
one small sum for each block: its transform, phi(t) = sum over its cells of share x exp(i t effect).
The cost is the sum of the blocks' sizes, not their product. docs/methods.md derives it.
-#}

{% macro sum_tolerance() -%}
    1e-11
{%- endmacro %}


{#- Each model's nodes t_j and weights c_j: a midpoint rule, fine enough for its most extreme cell. -#}
{% macro quadrature_nodes(cells) -%}
    with blocks as (
        select
            model_id,
            stratum_id,
            min(effect) as lowest,
            max(effect) as highest
        from {{ cells }}
        group by model_id, stratum_id, block_id
    ),

    strata as (
        select
            model_id,
            stratum_id,
            greatest(-sum(lowest), sum(highest)) as extreme
        from blocks
        group by all
    ),

    steps as (
        select
            model_id,
            2 * pi() / (
                max(extreme) filter (where stratum_id = 0)
                + max(extreme) filter (where stratum_id > 0)
                - ln({{ sum_tolerance() }})
            ) as step
        from strata
        group by all
    ),

    numbered as (
        select
            model_id,
            step,
            unnest(range(ceil(-ln({{ sum_tolerance() }}) / pi() / step)::integer))::integer as node
        from steps
    )

    select
        model_id,
        node,
        (node + 0.5) * step as t,
        step / sinh(pi() * t) as weight
    from numbered
{%- endmacro %}


{#- phi(t) of each target's blocks: its real and imaginary parts, and its squared modulus. -#}
{% macro block_transforms(block_shares, cells, nodes) -%}
    with waves as (
        select
            cells.block_id,
            cells.stratum_id,
            nodes.node,
            list(cos(nodes.t * cells.effect) order by cells.cell_id) as cosines,
            list(sin(nodes.t * cells.effect) order by cells.cell_id) as sines
        from {{ cells }} as cells
        inner join {{ nodes }} as nodes using (model_id)
        group by all
    ),

    sums as (
        select
            block_shares.* exclude (cell_ids, shares),
            waves.stratum_id,
            waves.node,
            -- Never quite zero, because a block is later divided out of the product again.
            list_inner_product(block_shares.shares, waves.cosines) + 1e-30 as re,
            list_inner_product(block_shares.shares, waves.sines) as im
        from {{ block_shares }} as block_shares
        inner join waves using (block_id)
    )

    select
        *,
        re * re + im * im as square
    from sums
{%- endmacro %}


{#- The columns `re` and `im` of a complex number divided by a block's transform. -#}
{% macro divide_out(number, block) -%}
    ({{ number }}.re * {{ block }}.re + {{ number }}.im * {{ block }}.im) / {{ block }}.square as re,
    ({{ number }}.im * {{ block }}.re - {{ number }}.re * {{ block }}.im) / {{ block }}.square as im
{%- endmacro %}


{#- The product of the transforms of the blocks that apply to everyone (stratum 0), and to each stratum. -#}
{% macro block_products(block_shares, cells, nodes) -%}
    select
        target_id,
        stratum_id,
        node,
        product(sqrt(square)) as modulus,
        sum(atan2(im, re)) as angle
    from ({{ block_transforms(block_shares, cells, nodes) }})
    group by all
{%- endmacro %}


{#- The whole product for each stratum and node: everyone's blocks, the stratum's own, and its age-sex effect. -#}
{% macro stratum_terms(target_strata, products, nodes) -%}
    select
        strata.*,
        nodes.node,
        nodes.t,
        nodes.weight,
        everyone.modulus * coalesce(own.modulus, 1) as modulus,
        everyone.angle + coalesce(own.angle, 0) + nodes.t * strata.effect as angle
    from {{ target_strata }} as strata
    inner join {{ products }} as everyone
        on strata.target_id = everyone.target_id and everyone.stratum_id = 0
    inner join {{ nodes }} as nodes
        on strata.model_id = nodes.model_id and everyone.node = nodes.node
    left join (select * from {{ products }} where stratum_id > 0) as own
        on strata.target_id = own.target_id and strata.stratum_id = own.stratum_id and everyone.node = own.node
{%- endmacro %}


{#- Rounding must not carry a vanishing or a near-certain risk past 0 or 1. -#}
{% macro risk_from(sum_over_nodes) -%}
    least(greatest(0.5 + {{ sum_over_nodes }}, 1e-15), 1 - 1e-15)
{%- endmacro %}


{% macro stratum_prevalence(target_strata, products, nodes) -%}
    select
        target_id,
        stratum_id,
        {{ risk_from('sum(weight * modulus * sin(angle))') }} as prevalence
    from ({{ stratum_terms(target_strata, products, nodes) }})
    group by all
{%- endmacro %}
