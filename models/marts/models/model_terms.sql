with all_fits as (
    select * from {{ ref('risk_fits') }}
    union all by name
    select * from {{ ref('risk_univariable_fits') }}
)

select distinct
    fits.condition,
    fits.model,
    fits.term,
    fits.f_statistic,
    fits.term_df,
    fits.denominator_df,
    fits.p_value,
    fits.adjusted_p_value,
    fits.refusal,
    fits.inflation as vif,
    study.is_synthetic
from {{ tests_without_small_terms('all_fits') }} as fits
cross join {{ ref('study') }} as study
where fits.term != 'intercept'
order by fits.condition, fits.model, fits.term
