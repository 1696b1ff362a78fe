with final as (
    select
        condition,
        candidate
    from {{ ref('candidate_choice') }}
    where criterion = 'final'
)

select
    candidates.condition,
    candidates.candidate,
    candidates.cases_per_variable,
    candidates.small_group_share,
    candidates.largest_relative_error,
    candidates.modifiable_variables,
    candidates.roc_area,
    candidates.fails,
    study.is_synthetic,
    array_to_string(candidates.terms, ', ') as terms,
    candidates.candidate = max(candidates.candidate) over (partition by candidates.condition) as is_initial,
    candidates.candidate = final.candidate as is_final
from {{ ref('candidate_choice') }} as candidates
inner join final on candidates.condition = final.condition
cross join {{ ref('study') }} as study
where candidates.step is null
order by candidates.condition, candidates.candidate
