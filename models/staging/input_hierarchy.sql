{{ config(materialized='view') }}

select
    base_area_code,
    area_level,
    code,
    name
from {{ ref('read_hierarchy') }}
where finding is null
