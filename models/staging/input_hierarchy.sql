{{ config(materialized='view') }}

select
    base_area_code,
    area_level,
    code,
    name,
    boundary_code
from {{ ref('read_hierarchy') }}
where finding is null
