select
    screening.condition,
    screening.term,
    screening.f_statistic,
    screening.term_df,
    screening.denominator_df,
    screening.p_value,
    screening.adjusted_p_value,
    screening.refusal,
    study.is_synthetic,
    if(screening.is_withheld, null, screening.roc_area) as roc_area
from {{ tests_without_small_terms(ref('risk_screening')) }} as screening
cross join {{ ref('study') }} as study
order by screening.condition, screening.term
