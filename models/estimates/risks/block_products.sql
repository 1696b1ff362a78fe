{{ batched_by('area_batches') }}

{{ block_products(
    areas_in_batch(ref('targets')),
    areas_in_batch(ref('block_shares')),
    ref('risk_cells'),
    ref('risk_waves'),
    has_offsets=true
) }}
