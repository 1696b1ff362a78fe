{{ config(materialized='view') }}

select
    area_code,
    scenario,
    year,
    sex,
    first_age,
    last_age,
    people,
    is_base,
    is_forecast
from {{ ref('read_projections') }}
where finding is null
