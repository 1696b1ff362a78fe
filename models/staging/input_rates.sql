{{ config(materialized='view') }}

select
    condition,
    sex,
    first_age,
    last_age,
    rate,
    variance
from {{ ref('read_rates') }}
where finding is null
