{{ batched_by('area_batches') }}

-- Risks by the papers' method, and by the study's own: multilevel, or raked where that is wanted and can be trusted.
with independent as materialized (
    {{ stratum_prevalence(areas_in_batch(ref('block_products')), ref('risk_cells'), ref('risk_waves')) }}
)

select
    strata.model_id,
    strata.condition,
    strata.area_code,
    target_id,
    stratum_id,
    strata.people,
    strata.register_people,
    strata.share,
    coalesce(unadjusted.prevalence, independent.prevalence) as independent_risk,
    raked.risk is not null as is_raked,
    coalesce(raked.risk, independent.prevalence) as risk
from independent
inner join {{ areas_in_batch(ref('target_strata')) }} as strata using (target_id, stratum_id)
left join {{ targets_in_batch(ref('raked_risks')) }} as raked using (target_id, stratum_id)
left join {{ targets_in_batch(ref('unadjusted_risks')) }} as unadjusted using (target_id, stratum_id)
