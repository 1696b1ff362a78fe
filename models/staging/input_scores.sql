{{ config(materialized='view') }}

select
    factor,
    zone_code,
    score
from {{ ref('read_tables') }}
where is_scored
