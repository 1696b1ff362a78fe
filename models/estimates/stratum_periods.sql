{{ config(materialized='view') }}

-- The people of each stratum today, which is period 0, and in each forecast. Risks stay as they are.
select
    estimates.* exclude (share, cases, register_cases),
    0 as period_id
from {{ ref('stratum_estimates') }} as estimates
union all by name
select
    estimates.* exclude (share, cases, register_cases, people),
    growth.period_id,
    estimates.people * growth.growth as people
from {{ ref('stratum_estimates') }} as estimates
inner join {{ ref('stratum_growth') }} as growth using (area_code, stratum_id)
