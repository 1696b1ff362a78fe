-- Spiegelhalter's (2005) funnel for a ratio of observed to expected counts, on the square-root scale. The variance
-- between areas comes from z-scores whose extremes are pulled in, so that outliers do not widen their own limits.
with compared as (
    select
        condition,
        base.area_code,
        base.register,
        base.expected_cases,
        doubts.national_ratio
    from {{ ref('base_comparison') }} as base
    inner join {{ ref('condition_doubts') }} as doubts using (condition)
    where base.expected_cases > 0
),

scored as (
    select
        *,
        register / expected_cases / national_ratio as relative_ratio,
        4 * expected_cases * national_ratio as weight,
        {{ poisson_z('register', 'expected_cases * national_ratio') }} as z
    from compared
    where national_ratio > 0
),

ranked as (
    select
        scored.*,
        study.winsorised_variance,
        percent_rank() over ordered >= study.winsorise as is_past_lowest,
        percent_rank() over ordered <= 1 - study.winsorise as is_before_highest
    from scored
    cross join {{ ref('study') }} as study
    window ordered as (partition by scored.condition order by scored.z)
),

winsorised as (
    select
        *,
        least(
            greatest(z, min(z) filter (where is_past_lowest) over conditions),
            max(z) filter (where is_before_highest) over conditions
        ) as pulled_in
    from ranked
    window conditions as (partition by condition)
),

dispersions as (
    select
        condition,
        greatest(
            (sum(pulled_in * pulled_in / winsorised_variance) - (count(*) - 1))
            / nullif(sum(weight) - sum(weight * weight) / sum(weight), 0),
            0
        ) as between_variance
    from winsorised
    group by all
)

select
    scored.condition,
    scored.area_code,
    scored.register,
    scored.expected_cases,
    scored.national_ratio,
    scored.relative_ratio,
    scored.z as poisson_z,
    sqrt(1 / scored.weight + dispersions.between_variance) as spread,
    scored.z / sqrt(1 + scored.weight * dispersions.between_variance) as z
from scored
inner join dispersions using (condition)
