select
    scores.*,
    study.is_synthetic
from {{ ref('validation_scores') }} as scores
cross join {{ ref('study') }} as study
order by scores.condition asc, scores.held_out desc, scores.error asc, scores.method asc
