{{ config(
    materialized='table_function',
    parameters=['chosen_condition', 'chosen_area']
) }}

with chosen_strata as (
    select
        condition,
        area_code,
        sex,
        age_band,
        population_share,
        unadjusted_prevalence
    from {{ ref('prevalence_by_age_sex').identifier }}
    where
        condition = chosen_condition
        and area_code = chosen_area
        and area_level = (
            select min(areas.area_level) from {{ ref('areas').identifier }} as areas
            where areas.placement = 'base'
        )
),

cells as (
    select * from ({{ expand_cells('select * from chosen_strata', ref('risk_groups').identifier) }})
    union all by name
    -- A stratum whose risk groups are withheld stays whole, so that the weights still sum to 1.
    select
        condition,
        strata.area_code,
        strata.population_share as weight,
        strata.unadjusted_prevalence as risk,
        map(['sex', 'age_band'], [sex, age_band]) as levels,
        {{ logit('strata.unadjusted_prevalence') }} as log_odds
    from chosen_strata as strata
    inner join {{ ref('risk_groups').identifier }} as withheld using (condition, sex, age_band)
    where withheld.levels is null
)

select
    cells.*,
    (select build_info.is_synthetic from {{ ref('build_info').identifier }} as build_info) as is_synthetic
from cells
