{{ batched_by('area_batches') }}

-- The papers' risks for the conditions whose own are multilevel: the same shares, the papers' effects, and no offset.
with multilevel as materialized (
    select * from {{ areas_in_batch(ref('targets')) }}
    where log_odds is not null
),

shares as (
    select shares.* from {{ areas_in_batch(ref('block_shares')) }} as shares
    semi join multilevel using (target_id)
),

papers_cells as materialized (
    select cells.* replace (cells.unadjusted_effect as effect) from {{ ref('risk_cells') }} as cells
    semi join multilevel using (model_id)
),

papers_blocks as materialized (
    {{ block_transforms('shares', 'papers_cells', ref('risk_waves')) }}
),

papers_products as materialized (
    {{ block_products('multilevel', 'papers_blocks', 'papers_cells', ref('risk_waves')) }}
)

select * from ({{ stratum_prevalence('papers_products', 'papers_cells', ref('risk_waves')) }})
