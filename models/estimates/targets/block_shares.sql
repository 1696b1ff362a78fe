{{ batched_by('area_batches') }}

{{ block_shares_of(areas_in_batch(ref('targets')), ref('risk_cells')) }}
