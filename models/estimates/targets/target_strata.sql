{{ config(materialized='view') }}

{{ strata_of(areas_in_batch(ref('targets')), ref('risk_cells')) }}
