with adjustments as (
    select * from {{ ref('measured_spreads') }}
    union all by name
    select
        condition,
        'household_correlation' as adjustment,
        'all' as subject,
        correlation as estimate
    from {{ ref('risk_correlations') }}
)

select
    adjustments.condition,
    adjustments.adjustment,
    adjustments.subject,
    adjustments.estimate,
    adjustments.standard_error,
    adjustments.respondents,
    study.is_synthetic
from adjustments
cross join {{ ref('study') }} as study
order by adjustments.condition, adjustments.adjustment, adjustments.subject
