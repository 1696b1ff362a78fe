{{ config(materialized='batched') }}

{{ block_products(targets_in_batch(ref('block_shares')), ref('risk_cells'), ref('risk_waves')) }}
