with parts as not materialized (
    select
        *,
        people * independent_risk as independent_cases
    from {{ ref('stratum_estimates') }}
),

totals as (
    {{ rolled_up('parts', ['model_id', 'stratum_id'], ['people', 'cases', 'independent_cases']) }}
)

select
    totals.* exclude (model_id),
    methods.condition
from totals
inner join {{ ref('condition_methods') }} as methods using (model_id)
