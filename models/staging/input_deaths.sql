{{ config(materialized='view') }}

select
    condition,
    area_code,
    sex,
    first_age,
    last_age,
    level,
    per_year,
    years,
    years_left
from {{ ref('read_deaths') }}
where finding is null
