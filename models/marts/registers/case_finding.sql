with placed as (
    select
        scores.*,
        peer_groups.peer_group,
        count(*) over peers as peers,
        rank() over (peers order by round(scores.relative_ratio, 12) desc) as peer_rank,
        quantile_cont(scores.relative_ratio, 0.75) over peers * scores.fitted_register as register_at_upper_quartile
    from {{ ref('funnel_scores') }} as scores
    inner join {{ ref('peer_groups') }} as peer_groups using (condition, area_code)
    window peers as (partition by scores.condition, peer_groups.peer_group)
),

methods as (
    select distinct
        condition,
        is_age_adjusted
    from {{ ref('age_ratios') }}
)

select
    placed.condition,
    placed.area_code,
    placed.register,
    placed.fitted_register,
    comparison.expected_cases,
    comparison.detection_ratio,
    doubts.national_ratio,
    placed.relative_ratio,
    placed.peer_group,
    placed.peers,
    placed.peer_rank,
    methods.is_age_adjusted,
    estimates.area_level,
    estimates.area_name,
    placed.z as z_score,
    estimates.method,
    estimates.is_synthetic,
    comparison.gap,
    comparison.is_doubtful,
    comparison.register_doubt,
    comparison.unusual_list,
    comparison.period,
    placed.register_at_upper_quartile / comparison.expected_cases as peer_upper_quartile,
    {%- for name, z in [('95', z_95()), ('998', z_998())] %}
        pow(greatest(1 - {{ z }} * placed.spread, 0), 2) as funnel_lower_{{ name }},
        pow(1 + {{ z }} * placed.spread, 2) as funnel_upper_{{ name }},
    {%- endfor %}
    case
        when placed.z < -{{ z_998() }} then 'very_low'
        when placed.z < -{{ z_95() }} then 'low'
        when placed.z > {{ z_998() }} then 'very_high'
        when placed.z > {{ z_95() }} then 'high'
        else 'as_expected'
    end as signal,  -- noqa: RF04
    abs(placed.poisson_z) > {{ z_998() }} as is_outside_poisson_998,
    if(comparison.gap is null, null, greatest(placed.register_at_upper_quartile - placed.register, 0))
        as extra_at_upper_quartile,
    'A gap is a prompt to look, not proof of missed diagnoses.' as caution,
    {{ area_key('estimates.area_level', 'estimates.area_code') }} as area_key
from placed
inner join {{ ref('area_estimates') }} as estimates using (condition, area_code)
inner join {{ ref('area_comparison') }} as comparison using (condition, area_level, area_code)
inner join {{ ref('condition_doubts') }} as doubts using (condition)
inner join methods using (condition)
inner join {{ ref('study') }} as study on estimates.area_level = study.base_level
order by placed.condition, placed.area_code
