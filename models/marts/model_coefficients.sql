select
    coefficients.condition,
    'local' as model,
    coefficients.term,
    coefficients.level,
    coefficients.reference_level,
    coefficients.estimate,
    coefficients.standard_error,
    coefficients.lower_95,
    coefficients.upper_95,
    coefficients.p_value,
    study.is_synthetic,
    exp(coefficients.estimate) as odds_ratio
from {{ ref('risk_coefficients') }} as coefficients
cross join {{ ref('study') }} as study
order by coefficients.condition, coefficients.parameter
