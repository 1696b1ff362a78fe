select
    scenario,
    year,
    row_number() over (order by scenario, year)::integer as period_id
from {{ ref('input_projections') }}
where is_forecast
group by scenario, year
