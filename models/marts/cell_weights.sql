{{ config(
    materialized='table_function',
    parameters=['chosen_condition', 'chosen_area'],
    contract={'enforced': false}
) }}

with chosen_strata as (
    select
        condition,
        area_code,
        sex,
        age_band,
        population_share
    from {{ ref('prevalence_by_age_sex').identifier }}
    where
        condition = chosen_condition
        and area_code = chosen_area
        and area_level = (
            select min(areas.area_level) from {{ ref('areas').identifier }} as areas
            where areas.placement = 'base'
        )
)

select
    cells.*,
    (select build_info.is_synthetic from {{ ref('build_info').identifier }} as build_info) as is_synthetic
from ({{ expand_cells('select * from chosen_strata') }}) as cells
