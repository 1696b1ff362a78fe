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
order by marginals.area_code, marginals.factor, marginals.stratum_id, marginals.level
