-- Every condition and base area; cases are null where the area is excluded.
with cases as (
    select
        condition,
        area_code,
        sum(cases) as cases,
        sum(register_cases) as register_cases
    from {{ ref('stratum_estimates') }}
    group by all
)

select
    targets.condition,
    targets.area_code,
    targets.population,
    targets.lsoa_coverage,
    cases.cases,
    cases.register_cases
from {{ ref('targets') }} as targets
left join cases using (condition, area_code)
