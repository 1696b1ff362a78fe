{#-
The derivative of a target's cases with respect to each coefficient, as parts that are still to be added up.
`strata` has each stratum's people in each period, and `blocks` the shares and transforms. For a cell's effect the derivative is the factorised sum, with the
transform of the cell's block replaced by i t x share x exp(i t effect); a coefficient sums the cells that it is in.
-#}
{% macro case_gradients(strata, blocks, products, cells, waves) -%}
    with cell_waves as materialized (
        {{ cell_waves(cells, waves) }}
    ),

    cell_slopes as materialized (
        select
            * exclude (re, im),
            [z[1] * z[2] for z in list_zip(frequencies, re)] as re,
            [z[1] * z[2] for z in list_zip(frequencies, im)] as im
        from cell_waves
        where len(parameters) > 0
    ),

    wanted_products as materialized (
        select * from {{ products }}
        where target_id in (select wanted.target_id from {{ strata }} as wanted)
    ),

    terms as materialized (
        {{ over_strata(complex_product('products', 'age_sex'), 'wanted_products', 'cell_waves') }}
        where products.stratum_id > 0
    ),

    -- A block for everyone is a factor of the total over strata. A stratum's own block is a factor of that
    -- stratum's term, which is worked out for one person and so serves every period.
    wholes as (
        select * from ({{ total_of_like_strata(strata, 'wanted_products', cells, waves) }})
        union all by name
        select * from ({{ total_of_terms(strata, 'terms') }})
        union all by name
        select * from terms
    ),

    without_block as materialized (
        select
            blocks.* exclude (area_code, re, im),
            wholes.period_id,
            {{ complex_quotient('wholes', 'blocks') }}
        from {{ blocks }} as blocks
        inner join wholes using (target_id, stratum_id)
    ),

    block_slopes as not materialized (
        select
            cell_slopes.model_id,
            without_block.target_id,
            without_block.stratum_id,
            without_block.period_id,
            cell_slopes.parameters,
            without_block.shares[cell_slopes.cell_id - without_block.first_cell_id + 1]
            * {{ real_sum('without_block', 'cell_slopes') }} as slope
        from without_block
        inner join cell_slopes using (block_id)
    ),

    for_one_person as (
        select * exclude (period_id) from block_slopes
        where stratum_id > 0
        union all by name
        {{ over_strata(
            real_sum('products', 'age_sex') ~ ' as slope, age_sex.model_id, age_sex.parameters',
            'wanted_products',
            'cell_slopes'
        ) }}
    )

    select
        model_id,
        target_id,
        period_id,
        slope as gradient,
        unnest(parameters) as parameter
    from block_slopes
    where stratum_id = 0
    union all by name
    select
        for_one_person.model_id,
        target_id,
        strata.period_id,
        strata.people * for_one_person.slope as gradient,
        unnest(for_one_person.parameters) as parameter
    from for_one_person
    inner join {{ strata }} as strata using (target_id, stratum_id)
{%- endmacro %}


{#- Where no stratum has blocks of its own, age and sex are one more block, whose shares are its people. -#}
{% macro total_of_like_strata(strata, products, cells, waves) -%}
    with age_sex_cells as (
        select * replace (model_id as block_id) from {{ cells }}
        where block_stratum_id = 0
    ),

    models as (
        select
            model_id,
            list(cell_id order by cell_id) as cell_ids
        from age_sex_cells
        group by all
    ),

    listed as (
        select
            model_id,
            target_id,
            period_id,
            list(cell_id) as cell_ids,
            list(people) as people
        from {{ strata }}
        where block_stratum_id = 0
        group by all
    ),

    age_sex_shares as (
        select
            listed.target_id,
            listed.period_id,
            model_id as block_id,
            {{ in_order_of('models.cell_ids', 'listed.cell_ids', 'listed.people') }} as shares
        from listed
        inner join models using (model_id)
    )

    select
        target_id,
        products.stratum_id,
        age_sex.period_id,
        {{ complex_product('products', 'age_sex') }}
    from ({{ block_transforms('age_sex_shares', 'age_sex_cells', waves) }}) as age_sex
    inner join {{ products }} as products using (target_id)
{%- endmacro %}


{% macro total_of_terms(strata, terms) -%}
    with parts as (
        select
            target_id,
            strata.period_id,
            strata.people,
            {{ by_wave('terms') }}
        from {{ terms }} as terms
        inner join {{ strata }} as strata using (target_id, stratum_id)
    ),

    totals as (
        select
            target_id,
            period_id,
            wave,
            sum(people * re) as re,
            sum(people * im) as im
        from parts
        group by all
    )

    select
        target_id,
        0 as stratum_id,
        period_id,
        {{ ordered_list('re', 'wave') }} as re,
        {{ ordered_list('im', 'wave') }} as im
    from totals
    group by all
{%- endmacro %}
