with risk_groups as (
    select
        condition,
        model,
        unnest(risk_group)::integer as risk_group,
        unnest(respondents)::integer as respondents,
        unnest(predicted) as predicted,
        unnest(observed) as observed
    from {{ curves_without_small_terms() }}
)

select
    risk_groups.*,
    study.is_synthetic
from risk_groups
cross join {{ ref('study') }} as study
qualify
    min(risk_groups.respondents) over (partition by risk_groups.condition, risk_groups.model)
    >= study.fewest_respondents
order by risk_groups.condition, risk_groups.model, risk_groups.risk_group
