with ratios as (
    select
        scores.*,
        peers.peer_group,
        scores.register / scores.expected_cases as detection_ratio
    from {{ ref('funnel_scores') }} as scores
    inner join {{ ref('peer_groups') }} as peers using (condition, area_code)
),

placed as (
    select
        *,
        count(*) over peers as peers,
        rank() over (peers order by detection_ratio desc) as peer_rank,
        quantile_cont(detection_ratio, 0.75) over peers as peer_upper_quartile
    from ratios
    window peers as (partition by condition, peer_group)
)

select
    placed.condition,
    placed.area_code,
    placed.register,
    placed.expected_cases,
    placed.detection_ratio,
    placed.national_ratio,
    placed.relative_ratio,
    placed.peer_group,
    placed.peers,
    placed.peer_rank,
    placed.peer_upper_quartile,
    estimates.area_level,
    estimates.area_name,
    placed.z as z_score,
    estimates.method,
    estimates.is_synthetic,
    comparison.gap,
    comparison.is_doubtful,
    comparison.register_doubt,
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
    if(comparison.gap is null, null, greatest(placed.peer_upper_quartile * placed.expected_cases - placed.register, 0))
        as extra_at_upper_quartile,
    'A gap is a prompt to look, not proof of missed diagnoses.' as caution,
    {{ area_key('estimates.area_level', 'estimates.area_code') }} as area_key
from placed
inner join {{ ref('prevalence_estimates') }} as estimates using (condition, area_code)
inner join {{ ref('qof_comparison') }} as comparison using (condition, area_level, area_code)
inner join {{ ref('study') }} as study on estimates.area_level = study.base_level
order by placed.condition, placed.area_code
