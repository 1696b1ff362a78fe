{{ config(
    materialized='table_function',
    parameters=['chosen_condition', 'chosen_area'],
    contract={'enforced': false}
) }}

select
    cells.*,
    (select build_info.is_synthetic from {{ ref('build_info').identifier }} as build_info) as is_synthetic
from ({{ expand_cells('select chosen_condition as condition, chosen_area as area_code') }}) as cells
