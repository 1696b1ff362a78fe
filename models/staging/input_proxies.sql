{{ config(materialized='view') }}

select
    condition,
    sex,
    first_age,
    last_age,
    level,
    per_year
from {{ ref('read_proxies') }}
where finding is null
