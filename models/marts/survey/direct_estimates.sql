select * from {{ ref('shown_prevalence') }}
order by condition, breakdown, level
