{{ config(materialized='view') }}

select
    area_code,
    qof_group,
    register,
    list_size,
    min_age,
    max_age,
    longest_list,
    groups_in_file,
    period,
    period_end,
    is_latest
from {{ ref('read_registers') }}
where finding is null
