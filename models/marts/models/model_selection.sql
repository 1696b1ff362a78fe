select
    steps.condition,
    steps.step,
    steps.action,
    steps.term,
    steps.decision,
    steps.f_statistic,
    steps.term_df,
    steps.denominator_df,
    steps.p_value,
    steps.adjusted_p_value,
    steps.refusal,
    study.is_synthetic
from {{ tests_without_small_terms(ref('risk_selection')) }} as steps
cross join {{ ref('study') }} as study
order by steps.condition, steps.step, steps.position, steps.term
