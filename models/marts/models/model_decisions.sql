select
    decisions.condition,
    decisions.step,
    decisions.criterion,
    decisions.candidate,
    decisions.alternative,
    decisions.decision,
    decisions.reason,
    study.is_synthetic
from {{ ref('candidate_choice') }} as decisions
cross join {{ ref('study') }} as study
where decisions.step is not null
order by decisions.condition, decisions.step
