-- Groups are withheld as those of model_calibration are.
with risk_groups as (
    select
        candidates.condition,
        candidates.candidate,
        unnest(candidates.risk_group)::integer as risk_group,
        unnest(candidates.respondents)::integer as respondents,
        unnest(candidates.predicted) as predicted,
        unnest(candidates.observed) - unnest(candidates.predicted) as residual,
        unnest(candidates.standard_error) as standard_error
    from {{ ref('candidate_choice') }} as candidates
    anti join {{ ref('risk_small_terms') }} as small
        on candidates.condition = small.condition and list_contains(candidates.terms, small.term)
    where candidates.step is null
)

select
    risk_groups.*,
    study.is_synthetic
from risk_groups
cross join {{ ref('study') }} as study
qualify
    min(risk_groups.respondents) over (partition by risk_groups.condition, risk_groups.candidate)
    >= study.fewest_respondents
order by risk_groups.condition, risk_groups.candidate, risk_groups.risk_group
