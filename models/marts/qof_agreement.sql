select
    agreement.condition,
    agreement.area_level,
    agreement.statistic,
    agreement.estimate,
    agreement.lower_95,
    agreement.upper_95,
    agreement.n,
    study.is_synthetic
from {{ ref('agreement_statistics') }} as agreement
cross join {{ ref('study') }} as study
order by agreement.condition, agreement.area_level, agreement.statistic
