select
    estimates.condition,
    parents.area_level,
    parents.area_code,
    estimates.stratum_id,
    sum(parents.fraction * estimates.people) as people,
    sum(parents.fraction * estimates.cases) as cases,
    sum(parents.fraction * estimates.people * estimates.independent_risk) as independent_cases
from {{ ref('stratum_estimates') }} as estimates
inner join {{ ref('base_area_parents') }} as parents on estimates.area_code = parents.base_area_code
group by all
