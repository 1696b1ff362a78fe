{{ batched_by('area_batches') }}

{%- set cells, waves = ref('risk_cells'), ref('risk_waves') %}
with blocks as materialized (
    {{ block_transforms(areas_in_batch(ref('block_shares')), cells, waves) }}
)

select * from ({{ block_products(areas_in_batch(ref('targets')), 'blocks', cells, waves, has_offsets=true) }})
