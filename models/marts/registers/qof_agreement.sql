select
    agreement.condition,
    agreement.area_level,
    agreement.statistic,
    agreement.estimate,
    agreement.lower_95,
    agreement.upper_95,
    agreement.n,
    study.is_synthetic,
    doubts.register_doubt,
    {{ is_apportioned('agreement.area_level') }} as is_apportioned
from {{ ref('agreement_statistics') }} as agreement
left join {{ ref('condition_doubts') }} as doubts using (condition)
cross join {{ ref('study') }} as study
order by agreement.condition, agreement.area_level, agreement.statistic
