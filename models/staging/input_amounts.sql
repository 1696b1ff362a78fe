{{ config(materialized='view') }}

select
    factor,
    zone_code,
    sex,
    first_age,
    last_age,
    level,
    amount,
    is_share,
    coalesce(is_stand_in, false) as is_stand_in
from {{ ref('read_tables') }}
where not is_scored
