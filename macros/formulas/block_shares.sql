-- noqa: disable=LT02
{#-
An area's shares of the cells of each block, whose ids run on from the first. A cell of interacting factors has the
product of their shares. The intercept and the survey's risk groups are the same in every area.
Targets that are `of_variants` start from their area's marginals or their group's, and then people move.
-#}
{% macro block_shares_of(targets, cells, of_variants=false) -%}
    with cell_levels as (
        select
            cell_id,
            stratum_id,
            unnest(factors) as factor,
            unnest(levels) as level
        from {{ cells }}
    ),

    -- The marginal shares that the cells need, numbered by their place in an area's list.
    cell_margins as materialized (
        select
            cell_levels.cell_id,
            factor,
            level,
            if(levels.is_by_stratum, cell_levels.stratum_id, 0) as margin_stratum_id,
            dense_rank() over (order by factor, level, margin_stratum_id)::integer as place
        from cell_levels
        inner join {{ ref('study_levels') }} as levels using (factor, level)
    ),

    margins as (
        select distinct
            place,
            factor,
            level,
            margin_stratum_id as stratum_id
        from cell_margins
    ),

    known as (
        select
            marginals.area_code,
            {{ 'marginals.home_group_id,' if of_variants }}
            list(margins.place) as places,
            list(marginals.share) as shares
        from {{ with_group_marginals() if of_variants else areas_in_batch(ref('marginals')) }} as marginals
        inner join margins using (factor, level, stratum_id)
        group by all
    ),

    listed as materialized (
        select
            known.* exclude (places, shares),
            {{ in_order_of('wanted.places', 'known.places', 'known.shares') }} as margins
        from known
        cross join (select list(place order by place) as places from margins) as wanted
    ),

    estimated as materialized (
        select
            targets.target_id,
            targets.model_id,
            area_code,
            {%- if of_variants %}
                [list_inner_product(list_select(listed.margins, sum.places), sum.weights) for sum in moves.sums]
                    as margins
            {%- else %}
                listed.margins
            {%- endif %}
        from {{ targets }} as targets
        left join listed using (area_code{{ ', home_group_id' if of_variants }})
        {%- if of_variants %}
            left join ({{ moves_among('margins') }}) as moves using (variant_id)
        {%- endif %}
        where targets.exclusion is null
    ),

    cell_places as (
        select
            cell_id,
            list(place order by place) as places
        from cell_margins
        group by all
    ),

    blocks as (
        select
            cells.model_id,
            cells.stratum_id,
            cells.block_id,
            min(cell_id) as first_cell_id,
            list({ 'share': cells.group_share, 'places': coalesce(cell_places.places, []) } order by cell_id) as cells
        from {{ cells }} as cells
        left join cell_places using (cell_id)
        where cells.kind != 'age_sex'
        group by all
    ),

    block_shares as (
        select
            estimated.area_code,
            estimated.target_id,
            blocks.stratum_id,
            blocks.block_id,
            blocks.first_cell_id,
            [
                cell.share * coalesce(list_product(list_select(estimated.margins, cell.places)), 1)
                for cell in blocks.cells
            ] as shares
        from estimated
        inner join blocks on {{ same_without_copying('estimated.model_id', 'blocks.model_id') }}
    )

    -- An area may have no shares for a stratum in which it has nobody.
    select * from block_shares
    where stratum_id = 0 or list_sum(shares) > 0
{%- endmacro %}
