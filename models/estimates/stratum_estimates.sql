{{ config(materialized='batched') }}

-- An area with too few cases to show is left out here, and so out of every total: no sum can give it back.
with risks as (
    select
        risks.condition,
        risks.area_code,
        target_id,
        stratum_id,
        risks.people,
        risks.is_raked,
        risks.independent_risk,
        risks.risk as unshifted_risk,
        coalesce(shifted.risk, risks.risk) as risk
    from {{ areas_in_batch(ref('stratum_risks')) }} as risks
    left join {{ targets_in_batch(ref('shifted_risks')) }} as shifted using (target_id, stratum_id)
)

select
    risks.*,
    strata.share,
    risks.people * risks.risk as cases,
    strata.register_people * risks.risk as register_cases
from risks
inner join {{ areas_in_batch(ref('target_strata')) }} as strata using (target_id, stratum_id)
cross join {{ ref('study') }} as study
qualify sum(risks.people * risks.risk) over (partition by risks.target_id) >= study.withhold_below
