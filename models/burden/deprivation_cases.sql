-- Shares each stratum's cases among the levels of deprivation. A level's risk is the factorised sum for a copy of
-- the area in which everyone is at that level.
with shares as (
    select
        estimates.condition,
        estimates.area_code,
        estimates.target_id as area_target_id,
        estimates.stratum_id,
        marginals.level,
        marginals.share,
        estimates.people,
        estimates.cases,
        dense_rank() over (order by estimates.target_id, marginals.level)::integer as target_id
    from {{ ref('stratum_estimates') }} as estimates
    semi join {{ ref('study_burdens') }} using (condition)
    inner join {{ ref('marginals') }} as marginals
        on estimates.area_code = marginals.area_code and marginals.stratum_id in (0, estimates.stratum_id)
    inner join {{ ref('study') }} as study on marginals.factor = study.deprivation_factor
    where marginals.share > 0 and study.withhold_below = 0
),

copies as (
    select distinct
        target_id,
        area_target_id,
        level
    from shares
),

cell_levels as (
    select
        cells.block_id,
        list(cells.levels[list_position(cells.factors, study.deprivation_factor)] order by cells.cell_id) as levels
    from {{ ref('risk_cells') }} as cells
    inner join {{ ref('study') }} as study on list_contains(cells.factors, study.deprivation_factor)
    group by all
),

copy_blocks as (
    select
        copies.target_id,
        blocks.block_id,
        blocks.shares,
        cell_levels.levels,
        copies.level
    from copies
    inner join {{ ref('block_shares') }} as blocks on copies.area_target_id = blocks.target_id
    left join cell_levels on blocks.block_id = cell_levels.block_id
),

masked as (
    select
        target_id,
        block_id,
        [if(levels[place] != level, 0, share) for share, place in shares] as shares
    from copy_blocks
),

copy_shares as (
    select
        target_id,
        block_id,
        [share / greatest(list_sum(shares), 1e-300) for share in shares] as shares
    from masked
),

copy_strata as (
    select
        shares.target_id,
        strata.model_id,
        strata.stratum_id,
        strata.effect
    from shares
    inner join {{ ref('target_strata') }} as strata
        on shares.area_target_id = strata.target_id and shares.stratum_id = strata.stratum_id
),

products as materialized (
    {{ block_products('copy_shares', ref('risk_cells'), ref('quadrature_nodes')) }}
),

risks as (
    {{ stratum_prevalence('copy_strata', 'products', ref('quadrature_nodes')) }}
)

select
    shares.condition,
    shares.area_code,
    stratum_id,
    shares.level,
    shares.people * shares.share as people,
    shares.cases * shares.share * risks.prevalence
    / sum(shares.share * risks.prevalence) over (partition by shares.area_target_id, stratum_id) as cases
from shares
inner join risks using (target_id, stratum_id)
