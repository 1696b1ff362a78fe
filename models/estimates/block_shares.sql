-- An area's shares of the cells of each block. A cell of interacting factors has the product of their shares.
with cell_levels as (
    select
        model_id,
        block_id,
        stratum_id,
        cell_id,
        unnest(factors) as factor,
        unnest(levels) as level
    from {{ ref('risk_cells') }}
),

margins_needed as (
    select
        cell_levels.*,
        if(levels.is_by_stratum, cell_levels.stratum_id, 0) as margin_stratum_id
    from cell_levels
    inner join {{ ref('study_levels') }} as levels using (factor, level)
),

estimated as (
    select * from {{ ref('targets') }}
    where exclusion is null
),

cell_shares as (
    select
        estimated.target_id,
        margins_needed.block_id,
        margins_needed.cell_id,
        product(marginals.share) as share
    from estimated
    inner join margins_needed on estimated.model_id = margins_needed.model_id
    inner join {{ ref('marginals') }} as marginals
        on
            estimated.area_code = marginals.area_code
            and margins_needed.factor = marginals.factor
            and margins_needed.margin_stratum_id = marginals.stratum_id
            and margins_needed.level = marginals.level
    group by all
)

select
    target_id,
    block_id,
    list(cell_id order by cell_id) as cell_ids,
    list(share order by cell_id) as shares
from cell_shares
group by all
union all
select
    estimated.target_id,
    cells.block_id,
    [cells.cell_id] as cell_ids,
    [1.0] as shares
from estimated
inner join {{ ref('risk_cells') }} as cells on estimated.model_id = cells.model_id
where cells.kind = 'intercept'
