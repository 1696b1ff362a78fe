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
    ratios.*,
    coalesce(
        ratios.national_ratio < study.lowest_detection_ratio or ratios.national_ratio > study.highest_detection_ratio,
        false
    ) as is_ratio_implausible,
    nullif(concat_ws(
        ' ',
        if(is_ratio_implausible, 'The registers as a whole are too far from the model to count the same thing.', null),
        if(people.outcome != 'pass', 'The register counts adults whom the model does not cover.', null)
    ), '') as register_doubt
from ratios
inner join {{ ref('register_age_checks') }} as people on ratios.condition = people.subject
cross join {{ ref('study') }} as study
