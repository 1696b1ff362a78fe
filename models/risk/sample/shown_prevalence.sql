-- A very small group could tell of one person's health. If a breakdown has one, or leaves out just a few people,
-- all of it goes: otherwise the total less the other groups would give it back. So does one whose prevalence
-- would give back a count of cases that sample_characteristics withholds.
with withheld_outcomes as (
    select distinct
        condition,
        case when sex != 'all' then 'sex' when wave != 'all' then 'wave' else '' end as breakdown
    from {{ ref('shown_answers') }}
    where variable = 'outcome' and respondents is null and 'all' in (wave, sex)
),

direct as (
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
anti join withheld_outcomes as withheld
    on direct.condition = withheld.condition and starts_with(direct.breakdown, withheld.breakdown)
cross join {{ ref('study') }} as study
where
    direct.smallest_group >= study.fewest_respondents
    and direct.left_out not between 1 and study.fewest_respondents - 1
