select
    performance.condition,
    performance.model,
    performance.weighting,
    study.is_synthetic,
    unnest(performance.cut_off) as cut_off,
    unnest(performance.sensitivity) as sensitivity,
    unnest(performance.specificity) as specificity
from {{ curves_without_small_terms() }} as performance
cross join {{ ref('study') }} as study
order by all
