{{ batched_by('area_batches') }}

-- An area with too few cases to show is left out here, and so out of every total: no sum can give it back.
-- So are its other conditions, whose figures would tell its head counts and risk factors.
with risks as not materialized (
    select
        risks.* exclude (risk),
        risks.risk as unshifted_risk,
        shifted.is_withheld,
        coalesce(shifted.risk, risks.risk) as risk
    from {{ areas_in_batch(ref('stratum_risks')) }} as risks
    left join {{ targets_in_batch(ref('shifted_risks')) }} as shifted using (target_id, stratum_id)
    where risks.people > 0
),

withheld as (
    select risks.area_code
    from risks
    cross join {{ ref('study') }} as study
    group by risks.target_id, risks.area_code, study.withhold_below
    having sum(risks.people * risks.risk) < study.withhold_below or bool_or(risks.is_withheld)
)

select
    risks.model_id,
    risks.condition,
    risks.area_code,
    risks.target_id,
    risks.stratum_id,
    risks.people,
    risks.share,
    risks.is_raked,
    risks.independent_risk,
    risks.unshifted_risk,
    risks.risk,
    risks.people * risks.risk as cases,
    risks.register_people * risks.risk as register_cases
from risks
anti join withheld using (area_code)
