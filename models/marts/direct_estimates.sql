-- A very small group could tell of one person's health. If a breakdown has one, or leaves out just a few people,
-- all of it goes: otherwise the total less the other groups would give it back.
with direct as (
    select
        *,
        min(respondents) over breakdowns as smallest_group,
        max(respondents) over (partition by condition) - sum(respondents) over breakdowns as left_out
    from {{ ref('direct_prevalence') }}
    window breakdowns as (partition by condition, breakdown)
)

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
from direct
cross join {{ ref('study') }} as study
where
    direct.smallest_group >= study.fewest_respondents
    and direct.left_out not between 1 and study.fewest_respondents - 1
order by direct.condition, direct.breakdown, direct.level
