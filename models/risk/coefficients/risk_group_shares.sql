{{ config(materialized='view') }}

select distinct
    cells.condition,
    strata.sex,
    strata.age_band,
    cells.group_factors as factors,
    cells.group_levels as levels,
    cells.group_respondents as respondents,
    cells.group_share as share
from {{ ref('risk_cells') }} as cells
inner join {{ ref('study_strata') }} as strata using (stratum_id)
where cells.group_factors is not null
