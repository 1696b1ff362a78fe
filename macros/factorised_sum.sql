{#-
An area's prevalence is the sum over cells of weight x expit(log odds). Over the log odds that a model can reach,

    expit(x) = sum over a few waves of amplitude x sin(t x + phase),  where t is the wave's frequency.

A cell's weight and exp(i t x) are both products over blocks, so the sum over cells becomes a product of
one small sum for each block: its transform, phi(t) = sum over its cells of share x exp(i t effect).
The cost is the sum of the blocks' sizes, not their product. docs/methods.md derives it.
-#}

{#- phi(t) of each target's blocks: its real and imaginary parts, and its squared modulus. -#}
{% macro block_transforms(block_shares, cells, waves) -%}
    with cell_waves as (
        select
            model_id,
            cells.block_id,
            cells.stratum_id,
            waves.wave,
            list(cos(waves.frequency * cells.effect) order by cells.cell_id) as cosines,
            list(sin(waves.frequency * cells.effect) order by cells.cell_id) as sines
        from {{ cells }} as cells
        inner join {{ waves }} as waves using (model_id)
        group by all
    ),

    sums as (
        select
            block_shares.* exclude (shares),
            cell_waves.model_id,
            cell_waves.stratum_id,
            cell_waves.wave,
            -- Never quite zero, because a block is later divided out of the product again.
            list_inner_product(block_shares.shares, cell_waves.cosines) + 1e-30 as re,
            list_inner_product(block_shares.shares, cell_waves.sines) as im
        from {{ block_shares }} as block_shares
        inner join cell_waves using (block_id)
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


{#-
Each wave times the transforms of the blocks that apply to everyone (stratum 0), and the same with those of each
stratum that has blocks of its own.
-#}
{% macro block_products(block_shares, cells, waves) -%}
    with products as materialized (
        select
            target_id,
            stratum_id,
            wave,
            any_value(model_id) as model_id,
            sqrt(product(square)) as modulus,
            sum(atan2(im, re)) as angle
        from ({{ block_transforms(block_shares, cells, waves) }})
        group by all
    ),

    everyone as materialized (
        select
            products.target_id,
            products.stratum_id,
            wave,
            waves.frequency,
            waves.amplitude * products.modulus as modulus,
            waves.phase + products.angle as angle
        from products
        inner join {{ waves }} as waves using (model_id, wave)
        where products.stratum_id = 0
    )

    select * from everyone
    union all
    select
        target_id,
        own.stratum_id,
        wave,
        everyone.frequency,
        everyone.modulus * own.modulus as modulus,
        everyone.angle + own.angle as angle
    from products as own
    inner join everyone using (target_id, wave)
    where own.stratum_id > 0
{%- endmacro %}


{#- The whole product for each stratum and wave, with its age-sex effect. -#}
{% macro stratum_terms(target_strata, products) -%}
    select
        strata.*,
        products.wave,
        products.frequency,
        products.modulus,
        products.angle + products.frequency * strata.effect as angle
    from {{ target_strata }} as strata
    inner join {{ products }} as products
        on strata.target_id = products.target_id and strata.block_stratum_id = products.stratum_id
{%- endmacro %}


{#- Rounding must not carry a vanishing or a near-certain risk past 0 or 1. -#}
{% macro risk_from(sum_over_waves) -%}
    least(greatest({{ sum_over_waves }}, 1e-15), 1 - 1e-15)
{%- endmacro %}


{% macro stratum_prevalence(target_strata, products) -%}
    select
        target_id,
        stratum_id,
        {{ risk_from('sum(modulus * sin(angle))') }} as prevalence
    from ({{ stratum_terms(target_strata, products) }})
    group by all
{%- endmacro %}
