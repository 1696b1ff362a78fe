select
    performance.condition,
    performance.model,
    performance.weighting,
    study.is_synthetic,
    unnest(performance.cut_off) as cut_off,
    unnest(performance.sensitivity) as sensitivity,
    unnest(performance.specificity) as specificity
from {{ models_without_small_terms(ref('risk_performance')) }} as performance
cross join {{ ref('study') }} as study
order by all
