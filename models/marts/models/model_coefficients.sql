with coefficients as (
    select
        *,
        'local' as model
    from {{ ref('risk_coefficients') }}
    union all by name
    select
        *,
        'multilevel' as model
    from {{ coefficients_in(ref('multilevel_fits')) }}
    union all by name
    select * from {{ models_without_small_terms(ref('risk_fits')) }}
    where model = 'complete'
    union all by name
    select fits.* from {{ ref('risk_univariable_fits') }} as fits
    anti join {{ ref('risk_small_terms') }} using (condition, term)
    where fits.estimate is not null
)

select
    coefficients.condition,
    coefficients.model,
    coefficients.term,
    coefficients.level,
    coefficients.reference_level,
    coefficients.estimate,
    coefficients.standard_error,
    coefficients.lower_95,
    coefficients.upper_95,
    coefficients.t_test_p_value as p_value,
    coefficients.degrees_of_freedom,
    study.is_synthetic,
    exp(coefficients.estimate) as odds_ratio
from coefficients
cross join {{ ref('study') }} as study
order by
    coefficients.condition,
    coefficients.model,
    if(coefficients.model = 'univariable', coefficients.term, ''),
    coefficients.parameter
