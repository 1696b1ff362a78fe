{#-
An area's prevalence is the sum over cells of weight x expit(log odds). Over the log odds that a model can reach,

    expit(x) = sum over a few waves of amplitude x sin(t x + phase),  where t is the wave's frequency.

A cell's weight and exp(i t x) are both products over blocks, so the sum over cells becomes a product of
one small sum for each block: its transform, phi(t) = sum over its cells of share x exp(i t effect).
The cost is the sum of the blocks' sizes, not their product. docs/methods.md derives it.
-#}

{#- Each cell, with exp(i t effect). -#}
{% macro cell_waves(cells, waves) -%}
    select
        cells.*,
        waves.frequencies,
        [cos(t * cells.effect) for t in waves.frequencies] as re,
        [sin(t * cells.effect) for t in waves.frequencies] as im
    from {{ cells }} as cells
    inner join (
        select
            model_id,
            list(frequency order by wave) as frequencies
        from {{ waves }}
        group by all
    ) as waves using (model_id)
{%- endmacro %}


{#- Each target's blocks, with phi(t). -#}
{% macro block_transforms(block_shares, cells, waves) -%}
    with cells_by_wave as (
        select
            cells.block_id,
            cells.cell_id,
            {{ by_wave('cells') }}
        from ({{ cell_waves(cells, waves) }}) as cells
    ),

    waves_of_block as (
        select
            block_id,
            wave,
            list(re order by cell_id) as re,
            list(im order by cell_id) as im
        from cells_by_wave
        group by all
    ),

    blocks as (
        select
            block_id,
            list(re order by wave) as re,
            list(im order by wave) as im
        from waves_of_block
        group by all
    )

    -- A small block is quicker to copy than to look for among many.
    {{ transforms_of_blocks(block_shares, 'block_shares.block_id = blocks.block_id', '<= 10') }}
    union all
    {{ transforms_of_blocks(block_shares, same_without_copying('block_shares.block_id', 'blocks.block_id'), '> 10') }}
{%- endmacro %}


{% macro transforms_of_blocks(block_shares, link, cells) -%}
    select
        block_shares.*,
        -- Never quite zero, because a block is later divided out of the product again.
        [list_inner_product(block_shares.shares, wave) + 1e-30 for wave in blocks.re] as re,
        [list_inner_product(block_shares.shares, wave) for wave in blocks.im] as im
    from {{ block_shares }} as block_shares
    inner join blocks on {{ link }} and len(blocks.re[1]) {{ cells }}
{%- endmacro %}


{#-
Each wave times the transforms of the `blocks` that apply to everyone (stratum 0), and the same with those of each
stratum that has blocks of its own. An area's offset is one more block for everyone, with a single cell.
-#}
{% macro block_products(targets, blocks, cells, waves, has_offsets=false) -%}
    {%- set offset = 'targets.log_odds' if has_offsets else 'null::double' -%}
    with lone_blocks as (
        select any_value(block_id) as block_id from {{ cells }}
        where kind = 'factors' and stratum_id > 0
        group by model_id, stratum_id
        having count(distinct block_id) = 1
    ),

    transforms as (
        select
            blocks.target_id,
            blocks.stratum_id,
            {{ by_wave('blocks') }}
        from {{ blocks }} as blocks
        anti join lone_blocks using (block_id)
        union all
        select
            targets.target_id,
            0 as stratum_id,
            waves.wave,
            cos(waves.frequency * {{ offset }}) as re,
            sin(waves.frequency * {{ offset }}) as im
        from {{ targets }} as targets
        inner join {{ waves }} as waves using (model_id)
        where {{ offset }} is not null and targets.exclusion is null
    ),

    polar as (
        select
            target_id,
            stratum_id,
            wave,
            sqrt(product(re * re + im * im)) as modulus,
            sum(atan2(im, re)) as angle
        from transforms
        group by all
    ),

    products as materialized (
        select
            target_id,
            stratum_id,
            {{ ordered_list('modulus * cos(angle)', 'wave') }} as re,
            {{ ordered_list('modulus * sin(angle)', 'wave') }} as im
        from polar
        group by all
        union all
        select
            target_id,
            stratum_id,
            re,
            im
        from {{ blocks }}
        where block_id in (select lone_blocks.block_id from lone_blocks)
    ),

    model_waves as (
        select
            model_id,
            list(amplitude * cos(phase) order by wave) as re,
            list(amplitude * sin(phase) order by wave) as im
        from {{ waves }}
        group by all
    ),

    everyone as materialized (
        select
            targets.area_code,
            model_id,
            target_id,
            products.stratum_id,
            {{ complex_product('products', 'model_waves') }}
        from products
        inner join {{ targets }} as targets using (target_id)
        inner join model_waves using (model_id)
        where products.stratum_id = 0
    )

    select * from everyone
    union all
    select
        everyone.area_code,
        everyone.model_id,
        target_id,
        own.stratum_id,
        {{ complex_product('own', 'everyone') }}
    from products as own
    inner join everyone using (target_id)
    where own.stratum_id > 0
{%- endmacro %}


{#- Each stratum of each target, with the columns `wanted` from its blocks' `products` and its `age_sex` cell. -#}
{% macro over_strata(wanted, products, cell_waves) -%}
    select
        products.target_id,
        age_sex.stratum_id,
        {{ wanted }}
    from {{ products }} as products
    inner join {{ cell_waves }} as age_sex
        on products.model_id = age_sex.model_id and products.stratum_id = age_sex.block_stratum_id
{%- endmacro %}


{#- Rounding must not carry a vanishing or a near-certain risk past 0 or 1. -#}
{% macro risk_from(left, right) -%}
    least(greatest({{ imaginary_sum(left, right) }}, 1e-15), 1 - 1e-15)
{%- endmacro %}


{% macro stratum_prevalence(products, cells, waves) -%}
    {%- set prevalence = risk_from('products', 'age_sex') ~ ' as prevalence' -%}
    {{ over_strata(prevalence, products, '(' ~ cell_waves(cells, waves) ~ ')') }}
{%- endmacro %}
