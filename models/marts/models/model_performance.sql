select
    performance.condition,
    performance.model,
    performance.weighting,
    performance.roc_area,
    performance.standard_error,
    performance.lower_95,
    performance.upper_95,
    performance.area_lost,
    performance.area_lost_standard_error,
    performance.p_value,
    performance.crossing_cut_off,
    performance.crossing_value,
    study.is_synthetic
from {{ ref('risk_performance') }} as performance
anti join {{ ref('risk_small_terms') }} as small on performance.condition = small.condition and small.spans_complete
cross join {{ ref('study') }} as study
order by performance.condition, performance.model, performance.weighting
