{{ config(materialized='view') }}

select
    condition,
    sex,
    first_age,
    last_age,
    level,
    per_year,
    rate
from {{ ref('read_proxies') }}
where finding is null
