with risk_groups as (
    select
        candidates.condition,
        candidates.candidate,
        unnest(candidates.risk_group)::integer as risk_group,
        unnest(candidates.respondents)::integer as respondents,
        unnest(candidates.predicted) as predicted,
        unnest(candidates.observed) - unnest(candidates.predicted) as residual,
        unnest(candidates.standard_error) as standard_error
    from {{ ref('candidate_choice') }} as candidates
    anti join {{ ref('risk_small_terms') }} as small
        on candidates.condition = small.condition and list_contains(candidates.terms, small.term)
    where candidates.step is null
)

{{ risk_groups_of_enough('risk_groups', 'candidate') }}
