-- A group with very few respondents has no row, since it could tell of one person's health.
select
    direct.condition,
    direct.breakdown,
    direct.level,
    direct.respondents,
    direct.prevalence,
    direct.standard_error,
    {{ logit_limit('nullif(nullif(direct.prevalence, 0), 1)', 'direct.standard_error', '-direct.t_quantile') }}
        as lower_95,
    {{ logit_limit('nullif(nullif(direct.prevalence, 0), 1)', 'direct.standard_error', 'direct.t_quantile') }}
        as upper_95,
    study.is_synthetic
from {{ ref('direct_prevalence') }} as direct
cross join {{ ref('study') }} as study
where direct.respondents >= study.fewest_respondents
order by direct.condition, direct.breakdown, direct.level
