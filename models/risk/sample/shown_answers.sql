-- Shares are among those who answered. If a variable has a very small cell by wave, by sex or by both, that whole
-- breakdown keeps its rows but not its figures: otherwise the totals would give the cell back.
with answers as (
    select
        *,
        min(respondents) over (partition by condition, variable, wave_group = 'all', sex_group = 'all')
            as smallest_cell,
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
    if(answers.smallest_cell >= study.fewest_respondents, answers.respondents, null) as respondents,
    if(answers.smallest_cell >= study.fewest_respondents, answers.share, null) as weighted_share
from answers
cross join {{ ref('study') }} as study
