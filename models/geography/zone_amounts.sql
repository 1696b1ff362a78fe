{{ config(materialized='view') }}

-- A scored zone lies wholly in one level.
select
    factor,
    zone_code,
    stratum_id,
    level,
    amount
from {{ ref('stg_amounts') }}
union all
select
    factor,
    zone_code,
    0 as stratum_id,
    level,
    1 as amount
from {{ ref('deprivation_quintiles') }}
