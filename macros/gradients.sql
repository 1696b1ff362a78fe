{#-
The derivative of a target's cases with respect to each coefficient. `people` has each stratum's people in each
period. For a cell's effect it is the factorised sum, with the transform of the cell's block replaced by
i t x share x exp(i t effect); a coefficient sums the cells that it is in.
-#}
{% macro case_gradients(target_strata, people, block_shares, products, cells, nodes) -%}
    with slopes as materialized (
        select
            target_id,
            stratum_id,
            cell_id,
            node,
            weight * t * modulus * cos(angle) as re,
            weight * t * modulus * sin(angle) as im
        from ({{ stratum_terms(target_strata, products, nodes) }})
    ),

    -- A block for everyone is a factor of the total over strata. A stratum's own block is a factor of that
    -- stratum's term, which is worked out for one person and so serves every period.
    wholes as (
        select
            target_id,
            0 as stratum_id,
            people.period_id,
            slopes.node,
            sum(people.people * slopes.re) as re,
            sum(people.people * slopes.im) as im
        from slopes
        inner join {{ people }} as people using (target_id, stratum_id)
        group by all
        union all by name
        select slopes.* exclude (cell_id)
        from slopes
        semi join (select * from {{ products }} where stratum_id > 0 and node = 0) using (target_id, stratum_id)
    ),

    wanted_shares as (
        select * from {{ block_shares }}
        where target_id in (select wanted.target_id from {{ target_strata }} as wanted)
    ),

    without_block as (
        select
            target_id,
            stratum_id,
            wholes.period_id,
            blocks.block_id,
            node,
            {{ divide_out('wholes', 'blocks') }}
        from ({{ block_transforms('wanted_shares', cells, nodes) }}) as blocks
        inner join wholes using (target_id, stratum_id, node)
    ),

    waves as (
        select
            cells.block_id,
            cells.cell_id,
            nodes.node,
            cos(nodes.t * cells.effect) as cosine,
            sin(nodes.t * cells.effect) as sine
        from {{ cells }} as cells
        inner join {{ nodes }} as nodes using (model_id)
        where len(cells.parameters) > 0
    ),

    per_share as (
        select
            without_block.target_id,
            without_block.stratum_id,
            without_block.period_id,
            waves.cell_id,
            sum(without_block.re * waves.cosine - without_block.im * waves.sine) as slope
        from without_block
        inner join waves using (block_id, node)
        group by all
    ),

    cell_shares as (
        select
            target_id,
            unnest(cell_ids) as cell_id,
            unnest(shares) as share
        from wanted_shares
    ),

    cell_slopes as (
        select
            per_share.* exclude (slope),
            cell_shares.share * per_share.slope as slope
        from per_share
        inner join cell_shares using (target_id, cell_id)
        union all by name
        select
            target_id,
            stratum_id,
            cell_id,
            sum(re) as slope
        from slopes
        group by all
    ),

    by_cell as (
        select
            target_id,
            cell_slopes.cell_id,
            coalesce(people.period_id, cell_slopes.period_id) as period_id,
            coalesce(people.people, 1) * cell_slopes.slope as gradient
        from cell_slopes
        left join {{ people }} as people using (target_id, stratum_id)
    ),

    cell_parameters as (
        select
            cell_id,
            unnest(parameters) as parameter
        from {{ cells }}
    )

    select
        by_cell.target_id,
        by_cell.period_id,
        cell_parameters.parameter,
        sum(by_cell.gradient) as gradient
    from by_cell
    inner join cell_parameters using (cell_id)
    group by all
{%- endmacro %}


{#-
The delta method, g'Vg, for each set of `keys`. The first key picks the model among the coefficients. An area lacks
the parameters of strata in which it has nobody, so each vector says which it holds.
-#}
{% macro delta_variances(gradients, coefficients, keys) -%}
    with vectors as (
        select
            {{ keys | join(', ') }},
            list(parameter order by parameter) as parameters,
            list(gradient order by parameter) as gradients
        from {{ gradients }}
        group by all
    )

    select
        vectors.{{ keys | join(', vectors.') }},
        greatest(sum(
            vectors.gradients[list_position(vectors.parameters, coefficients.parameter)]
            * list_inner_product(vectors.gradients, list_select(coefficients.covariances, vectors.parameters))
        ), 0) as variance,
        any_value(vectors.gradients[1]) as intercept_gradient,
        -- After imputation each coefficient has its own degrees of freedom; the fewest is the safe choice.
        max(coefficients.t_quantile) as t_quantile
    from vectors
    inner join {{ coefficients }} as coefficients using ({{ keys[0] }})
    group by all
{%- endmacro %}
