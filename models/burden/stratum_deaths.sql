{{ config(materialized='view') }}

select
    condition,
    area_code,
    deaths.stratum_id,
    deaths.level,
    deaths.per_year * deaths.years_left as yll
from ({{ by_stratum(ref('input_deaths')) }}) as deaths
semi join {{ ref('stratum_estimates') }} using (condition, area_code)
