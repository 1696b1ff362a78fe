-- An area with a withheld estimate has no rows, since its shares and the coefficients would give that back.
select
    marginals.area_code,
    marginals.factor,
    strata.sex,
    strata.age_band,
    marginals.level,
    marginals.share,
    marginals.coverage,
    study.is_synthetic
from {{ ref('marginals') }} as marginals
left join {{ ref('study_strata') }} as strata on marginals.stratum_id = strata.stratum_id
cross join {{ ref('study') }} as study
anti join {{ ref('base_estimates') }} as base on marginals.area_code = base.area_code and base.exclusion = 'withheld'
order by marginals.area_code, marginals.factor, marginals.stratum_id, marginals.level
