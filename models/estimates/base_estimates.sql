-- Every condition and base area; cases are null where the area is excluded, and so is a population too small to show.
with cases as (
    select
        condition,
        area_code,
        bool_and(is_raked) as is_raked,
        sum(people * independent_risk) as independent_cases,
        sum(people * unshifted_risk) as unshifted_cases,
        sum(cases) as cases,
        sum(register_cases) as register_cases
    from {{ ref('stratum_estimates') }}
    group by all
)

select
    targets.target_id,
    targets.condition,
    targets.area_code,
    targets.lsoa_coverage,
    targets.missing_factors,
    cases.is_raked,
    cases.independent_cases,
    cases.unshifted_cases,
    cases.cases,
    cases.register_cases,
    coalesce(targets.exclusion, if(cases.cases is null, 'withheld', null)) as exclusion,
    if(cases.cases is null and targets.population < study.withhold_below, null, targets.population) as population
from {{ ref('targets') }} as targets
left join cases using (condition, area_code)
cross join {{ ref('study') }} as study
