-- Weighted counts of the answers that the analysed respondents gave, before any imputation.
-- A null level is a missing answer. The wave and the sex "all" are totals.
with analysed as (
    select
        *,
        level_of_sex as sex,
        if(outcome, 'yes', 'no') as level_of_outcome
    from {{ ref('stg_survey') }}
    where exclusion is null or exclusion = 'factor_missing'
),

answers as (
    select
        condition,
        wave,
        sex,
        weight,
        level,
        substr(column_name, length('level_of_') + 1) as variable
    from analysed
    unpivot include nulls (level for column_name in (columns('^level_of_')))
),

relevant as (
    select answers.*
    from answers
    inner join {{ ref('study_conditions') }} as conditions on answers.condition = conditions.condition
    cross join {{ ref('study') }} as study
    where list_contains(
        conditions.factors || study.described_factors || ['outcome', study.survey_region], answers.variable
    )
)

select
    condition,
    variable,
    level,
    if(grouping(wave) = 1, 'all', wave) as wave_group,
    if(grouping(sex) = 1, 'all', sex) as sex_group,
    count(*) as respondents,
    sum(weight) as weight
from relevant
group by condition, variable, level, cube (wave, sex)
