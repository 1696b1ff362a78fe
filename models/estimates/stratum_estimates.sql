with risks as (
    {{ stratum_prevalence(ref('target_strata'), ref('block_products'), ref('quadrature_nodes')) }}
)

select
    targets.condition,
    targets.area_code,
    strata.stratum_id,
    strata.people,
    strata.people * risks.prevalence as cases,
    strata.register_people * risks.prevalence as register_cases
from risks
inner join {{ ref('target_strata') }} as strata using (target_id, stratum_id)
inner join {{ ref('targets') }} as targets on strata.target_id = targets.target_id
