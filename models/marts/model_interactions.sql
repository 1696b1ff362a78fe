select
    screening.condition,
    screening.term,
    screening.f_statistic,
    screening.term_df,
    screening.denominator_df,
    screening.p_value,
    screening.adjusted_p_value,
    screening.refusal,
    screening.roc_area,
    study.is_synthetic
from {{ ref('risk_screening') }} as screening
cross join {{ ref('study') }} as study
order by screening.condition, screening.term
