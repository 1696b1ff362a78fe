{{ config(materialized='view') }}

-- The people of each stratum today, which is period 0, and in each forecast. Risks stay as they are.
select
    model_id,
    area_code,
    target_id,
    stratum_id,
    is_raked,
    unshifted_risk,
    risk,
    people,
    0 as period_id
from {{ ref('stratum_estimates') }}
union all by name
select
    estimates.model_id,
    estimates.area_code,
    estimates.target_id,
    estimates.stratum_id,
    estimates.is_raked,
    estimates.unshifted_risk,
    estimates.risk,
    growth.period_id,
    estimates.people * growth.growth as people
from {{ ref('stratum_estimates') }} as estimates
inner join {{ ref('stratum_growth') }} as growth using (area_code, stratum_id)
