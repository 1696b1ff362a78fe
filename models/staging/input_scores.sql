{{ config(materialized='view') }}

select
    factor,
    zone_code,
    score,
    coalesce(is_stand_in, false) as is_stand_in
from {{ ref('read_tables') }}
where is_scored
