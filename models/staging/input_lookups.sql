{{ config(materialized='view') }}

select
    lookup,
    piece,
    geography,
    code,
    name
from {{ ref('read_lookups') }}
where finding is null
