{{ config(materialized='view') }}

select
    area_code,
    sex,
    first_age,
    last_age,
    people,
    place
from {{ ref('read_population') }}
where finding is null
