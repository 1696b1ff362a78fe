{#-
The derivative of a target's cases with respect to each coefficient. `people` has each stratum's people in each
period. For a cell's effect it is the factorised sum, with the transform of the cell's block replaced by
i t x share x exp(i t effect); a coefficient sums the cells that it is in.
-#}
{% macro case_gradients(target_strata, people, block_shares, products, cells, waves) -%}
    with slopes as materialized (
        select
            target_id,
            stratum_id,
            block_stratum_id,
            cell_id,
            wave,
            frequency * modulus * cos(angle) as re,
            frequency * modulus * sin(angle) as im
        from ({{ stratum_terms(target_strata, products) }})
    ),

    -- A block for everyone is a factor of the total over strata. A stratum's own block is a factor of that
    -- stratum's term, which is worked out for one person and so serves every period.
    wholes as (
        select
            target_id,
            0 as stratum_id,
            people.period_id,
            slopes.wave,
            sum(people.people * slopes.re) as re,
            sum(people.people * slopes.im) as im
        from slopes
        inner join {{ people }} as people using (target_id, stratum_id)
        group by all
        union all by name
        select * exclude (cell_id, block_stratum_id)
        from slopes
        where block_stratum_id > 0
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
            wave,
            {{ divide_out('wholes', 'blocks') }}
        from ({{ block_transforms('wanted_shares', cells, waves) }}) as blocks
        inner join wholes using (target_id, stratum_id, wave)
    ),

    cell_waves as (
        select
            cells.block_id,
            cells.cell_id,
            waves.wave,
            cos(waves.frequency * cells.effect) as cosine,
            sin(waves.frequency * cells.effect) as sine
        from {{ cells }} as cells
        inner join {{ waves }} as waves using (model_id)
        where len(cells.parameters) > 0
    ),

    per_share as (
        select
            without_block.target_id,
            without_block.stratum_id,
            without_block.period_id,
            cell_waves.cell_id,
            sum(without_block.re * cell_waves.cosine - without_block.im * cell_waves.sine) as slope
        from without_block
        inner join cell_waves using (block_id, wave)
        group by all
    ),

    cell_shares as (
        select
            target_id,
            first_cell_id + generate_subscripts(shares, 1) - 1 as cell_id,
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
