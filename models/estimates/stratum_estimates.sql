-- An area with too few cases to show is left out here, and so out of every total: no sum can give it back.
with risks as (
    {{ stratum_prevalence(ref('target_strata'), ref('block_products'), ref('quadrature_nodes')) }}
),

estimates as (
    select
        targets.condition,
        targets.area_code,
        strata.target_id,
        strata.stratum_id,
        strata.people,
        strata.share,
        strata.people * risks.prevalence as cases,
        strata.register_people * risks.prevalence as register_cases
    from risks
    inner join {{ ref('target_strata') }} as strata using (target_id, stratum_id)
    inner join {{ ref('targets') }} as targets on strata.target_id = targets.target_id
)

select estimates.*
from estimates
cross join {{ ref('study') }} as study
qualify sum(estimates.cases) over (partition by estimates.target_id) >= study.withhold_below
