{{ config(materialized='batched') }}

-- Risks by the papers' method, and by the study's own: raked, where that was asked for and can be trusted.
with strata as (
    select * from {{ areas_in_batch(ref('target_strata')) }}
),

independent as (
    {{ stratum_prevalence('strata', targets_in_batch(ref('block_products'))) }}
)

select
    strata.condition,
    strata.area_code,
    target_id,
    stratum_id,
    strata.people,
    independent.prevalence as independent_risk,
    raked.risk is not null as is_raked,
    coalesce(raked.risk, independent.prevalence) as risk
from independent
inner join strata using (target_id, stratum_id)
left join {{ targets_in_batch(ref('raked_risks')) }} as raked using (target_id, stratum_id)
