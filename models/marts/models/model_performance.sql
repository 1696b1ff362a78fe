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
from {{ models_without_small_terms(ref('risk_performance')) }} as performance
cross join {{ ref('study') }} as study
order by performance.condition, performance.model, performance.weighting
