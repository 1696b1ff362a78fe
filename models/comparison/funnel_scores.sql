-- Spiegelhalter's (2005) funnel for a ratio of observed to expected counts, on the square-root scale. The variance
-- between areas comes from z-scores whose extremes are pulled in, so that outliers do not widen their own limits.
-- The fitted registers add up to the real ones, over the areas where those are plausible.
with compared as (
    select
        usual.*,
        implausible.register_doubt is null as is_plausible
    from {{ ref('usual_registers') }} as usual
    left join {{ ref('implausible_registers') }} as implausible using (condition, area_code)
),

scales as (
    select
        condition,
        coalesce(
            nullif(sum(register) filter (where is_plausible), 0) / sum(weighed_cases) filter (where is_plausible),
            sum(register) / sum(weighed_cases)
        ) as overall_ratio
    from compared
    group by all
),

scored as (
    select
        condition,
        compared.area_code,
        compared.register,
        scales.overall_ratio,
        compared.weighed_cases * scales.overall_ratio as fitted_register,
        4 * fitted_register as weight,
        {{ poisson_z('compared.register', 'fitted_register') }} as z
    from compared
    inner join scales using (condition)
    where scales.overall_ratio > 0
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
    scored.overall_ratio,
    scored.fitted_register,
    scored.z as poisson_z,
    dispersions.between_variance,
    scored.register / scored.fitted_register as relative_ratio,
    sqrt(1 / scored.weight + dispersions.between_variance) as spread,
    scored.z / sqrt(1 + scored.weight * dispersions.between_variance) as z
from scored
inner join dispersions using (condition)
