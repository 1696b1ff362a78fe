-- Memory goes with the blocks and cells of every variant and period, and seven strata weigh about as much as a block.
-- Batches are large, since each is slow to plan.
with models as (
    select
        model_id,
        count(distinct block_id) filter (where kind != 'age_sex') + count(*) filter (where kind = 'age_sex') // 7 + 1
            as blocks,
        count(*) as cells
    from {{ ref('risk_cells') }}
    group by all
),

sizes as (
    select
        greatest(least(
            480000 // sum(models.blocks * greatest(len(variants.periods_with_limits), 1)),
            16000000 // sum(models.cells * greatest(len(variants.periods_with_limits), 1))
        ), 10) as areas
    from {{ ref('variant_models') }} as variants
    inner join models using (model_id)
    having count(*) > 0
)

select * from ({{ batches_of('sizes') }})
