-- A respondent leaves at the first step that applies.
with steps (step, reason, description) as (
    values
    (0, 'in_files', 'In the survey files'),
    (1, 'not_eligible', 'Not eligible for the survey''s analyses'),
    (2, 'age_missing', 'Age missing'),
    (3, 'outside_ages_or_sexes', 'Not of the ages and sexes that the model covers'),
    (4, 'not_eligible_for_condition', 'Not eligible for this condition'),
    (5, 'weight_missing', 'Weight missing'),
    (6, 'weight_zero', 'Weight of zero'),
    (7, 'outcome_missing', 'Outcome missing'),
    (8, 'factor_missing', 'A risk factor missing, and not imputed')
),

tallies as (
    select
        survey.condition,
        steps.step,
        steps.reason,
        steps.description,
        count(*) as respondents,
        count(*) filter (where survey.exclusion = steps.reason) as excluded
    from {{ ref('stg_survey') }} as survey
    cross join steps
    group by all
)

select
    tallies.condition,
    tallies.step,
    tallies.reason,
    tallies.description,
    tallies.excluded,
    study.is_synthetic,
    (
        tallies.respondents - sum(tallies.excluded) over (partition by tallies.condition order by tallies.step)
    )::bigint as remaining
from tallies
cross join {{ ref('study') }} as study
order by tallies.condition, tallies.step
