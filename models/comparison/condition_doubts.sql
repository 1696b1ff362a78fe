-- Does a condition's register count the same thing as its model, and the same people?
with ratios as (
    select
        condition,
        sum(register) / sum(expected_cases) as national_ratio
    from {{ ref('base_comparison') }}
    where expected_cases > 0
    group by all
)

select
    people.subject as condition,
    ratios.national_ratio,
    people.outcome != 'pass' as is_of_others,
    coalesce(
        ratios.national_ratio < study.lowest_detection_ratio or ratios.national_ratio > study.highest_detection_ratio,
        false
    ) as is_ratio_implausible,
    case
        when is_of_others then 'The register and the model are of different ages or sexes, so they are not compared.'
        when is_ratio_implausible then 'The registers as a whole are too far from the model to count the same thing.'
    end as register_doubt
from {{ ref('register_age_checks') }} as people
left join ratios on people.subject = ratios.condition
cross join {{ ref('study') }} as study
