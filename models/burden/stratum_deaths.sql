{{ config(materialized='view') }}

-- The events are the deaths of all the years that were averaged, and each weighs its years lost.
select
    condition,
    area_code,
    deaths.stratum_id,
    deaths.level,
    deaths.per_year * deaths.years_left as yll,
    deaths.per_year * deaths.years as deaths,
    deaths.per_year * pow(deaths.years_left, 2) / deaths.years as yll_variance
from ({{ by_stratum(ref('input_deaths')) }}) as deaths
semi join {{ ref('stratum_estimates') }} using (condition, area_code)
