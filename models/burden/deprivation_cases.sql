{{ batched_by('area_batches') }}

-- Shares each stratum's cases among the levels of deprivation. A level's risk is the factorised sum with the block
-- that holds deprivation swapped for one in which everyone is at that level.
with estimates as (
    select strata.* from {{ areas_in_batch(ref('stratum_estimates')) }} as strata
    semi join {{ ref('study_burdens') }} using (condition)
),

shares as (
    select
        estimates.condition,
        estimates.area_code,
        estimates.target_id,
        estimates.stratum_id,
        marginals.level,
        marginals.share,
        estimates.people,
        estimates.cases
    from estimates
    inner join {{ areas_in_batch(ref('marginals')) }} as marginals
        on estimates.area_code = marginals.area_code and marginals.stratum_id in (0, estimates.stratum_id)
    inner join {{ ref('study') }} as study on marginals.factor = study.deprivation_factor
    where marginals.share > 0 and study.withhold_below = 0
),

deprivation_blocks as (
    select
        cells.block_id,
        list(cells.levels[list_position(cells.factors, study.deprivation_factor)] order by cells.cell_id) as levels
    from {{ ref('risk_cells') }} as cells
    inner join {{ ref('study') }} as study on list_contains(cells.factors, study.deprivation_factor)
    group by all
),

whole_blocks as (
    select blocks.* from {{ areas_in_batch(ref('block_shares')) }} as blocks
    semi join deprivation_blocks using (block_id)
    semi join estimates using (target_id)
),

masked as (
    select
        whole_blocks.* exclude (shares),
        own.level,
        [if(blocks.levels[i] = own.level, share, 0) for share, i in whole_blocks.shares] as shares  -- noqa: RF02
    from whole_blocks
    inner join deprivation_blocks as blocks using (block_id)
    cross join unnest(list_distinct(blocks.levels)) as own (level)
),

level_blocks as (
    select * replace ([share / list_sum(shares) for share in shares] as shares)
    from masked
    where list_sum(shares) > 0
),

level_transforms as (
    {{ block_transforms('level_blocks', ref('risk_cells'), ref('risk_waves')) }}
),

whole_transforms as (
    {{ block_transforms('whole_blocks', ref('risk_cells'), ref('risk_waves')) }}
),

swaps as (
    select
        target_id,
        level_transforms.stratum_id,
        level_transforms.level,
        {{ complex_quotient('level_transforms', 'whole_transforms') }}
    from level_transforms
    inner join whole_transforms using (target_id, block_id)
),

products as (
    select products.* from {{ areas_in_batch(ref('block_products')) }} as products
    semi join estimates using (target_id)
),

cell_waves as (
    {{ cell_waves(ref('risk_cells'), ref('risk_waves')) }}
),

terms as (
    {{ over_strata(complex_product('products', 'age_sex'), 'products', 'cell_waves') }}
),

risks as (
    select
        terms.target_id,
        terms.stratum_id,
        swaps.level,
        {{ risk_from('terms', 'swaps') }} as risk
    from terms
    inner join swaps on terms.target_id = swaps.target_id and swaps.stratum_id in (0, terms.stratum_id)
)

-- Where the model leaves deprivation out, all its levels have the same risk.
select
    shares.condition,
    shares.area_code,
    stratum_id,
    level,
    shares.people * shares.share as people,
    shares.cases * shares.share * coalesce(risks.risk, 1)
    / sum(shares.share * coalesce(risks.risk, 1)) over (partition by target_id, stratum_id) as cases
from shares
left join risks using (target_id, stratum_id, level)
