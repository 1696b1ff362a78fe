-- The limits are worked on the log of the ratio to today's cases, so they stay below 1.
with changes as (
    {{ changes_of('attributable') }}
)

select
    * exclude (name, label, level, population, prevalence, prevalence_today, margin),
    name as factor,
    level as reference_level,
    population * (prevalence_today - prevalence) as attributable_cases,
    1 - prevalence / prevalence_today as attributable_fraction,
    1 - prevalence * exp(margin / prevalence) / prevalence_today as lower_95,
    1 - prevalence * exp(-margin / prevalence) / prevalence_today as upper_95
from changes
order by condition, factor, area_level, area_code
