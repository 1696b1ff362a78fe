-- Shares are among those who answered. A level with very few respondents keeps its row but not its figures.
with answers as (
    select
        *,
        weight / sum(weight) over (partition by condition, wave_group, sex_group, variable) as share
    from {{ ref('survey_answers') }}
    where level is not null and sex_group is not null
)

select
    answers.condition,
    answers.wave_group as wave,
    answers.sex_group as sex,
    answers.variable,
    answers.level,
    study.is_synthetic,
    if(answers.respondents >= study.fewest_respondents, answers.respondents, null) as respondents,
    if(answers.respondents >= study.fewest_respondents, answers.share, null) as weighted_share
from answers
cross join {{ ref('study') }} as study
order by answers.condition, answers.wave_group, answers.sex_group, answers.variable, answers.level
