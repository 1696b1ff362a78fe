select
    scores.condition,
    scores.held_out,
    scores.method,
    scores.is_chosen,
    scores.beats_chosen,
    scores.area_level,
    scores.comparisons,
    scores.error,
    scores.yardstick_error,
    scores.net_error,
    scores.bias,
    scores.correlation,
    scores.standard_error,
    scores.coverage,
    scores.prediction_coverage,
    scores.model_coverage,
    scores.share_of_areas,
    scores.refusal,
    study.is_synthetic
from {{ ref('validation_scores') }} as scores
cross join {{ ref('study') }} as study
order by scores.condition asc, scores.held_out desc, scores.error asc, scores.method asc
