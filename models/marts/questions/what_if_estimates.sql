with changes as (
    {{ changes_of('what_if') }}
)

select
    * exclude (name, level, prevalence_today, margin),
    name as what_if,
    population * prevalence as cases,
    prevalence / prevalence_today - 1 as relative_change,
    prevalence - prevalence_today as change_in_prevalence,
    change_in_prevalence - margin as prevalence_change_lower_95,
    change_in_prevalence + margin as prevalence_change_upper_95,
    population * change_in_prevalence as change_in_cases,
    population * prevalence_change_lower_95 as change_lower_95,
    population * prevalence_change_upper_95 as change_upper_95
from changes
order by condition, what_if, area_level, area_code
