with outcomes as (
    select
        condition,
        model,
        unnest([false, true]) as is_case,
        unnest(p10) as p10,
        unnest(p25) as p25,
        unnest(p50) as p50,
        unnest(p75) as p75,
        unnest(p90) as p90
    from {{ models_without_small_terms(ref('risk_performance')) }}
)

select
    outcomes.*,
    study.is_synthetic
from outcomes
cross join {{ ref('study') }} as study
where isfinite(outcomes.p50)
order by outcomes.condition, outcomes.model, outcomes.is_case
