with risk_groups as (
    select
        condition,
        model,
        unnest(risk_group)::integer as risk_group,
        unnest(respondents)::integer as respondents,
        unnest(predicted) as predicted,
        unnest(observed) as observed
    from {{ models_without_small_terms(ref('risk_performance')) }}
)

{{ risk_groups_of_enough('risk_groups', 'model') }}
