-- One account of an area: the people to find bring its register up to the usual one, but never past the expected cases.
-- An area that is low across the board has one fault of coding or of its list, and not people to find in each register.
with accounts as (
    select
        signals.*,
        comparison.* exclude (condition, area_code, is_doubtful, register_doubt),
        comparison.is_doubtful or signals.is_low_across_the_board as is_doubtful,
        nullif(concat_ws(' ', comparison.register_doubt, if(
            signals.is_low_across_the_board,
            format('It is low on {} of its {} registers.', signals.registers_low, signals.registers_judged),
            null
        )), '') as register_doubt,
        if(
            signals.is_low and not comparison.is_doubtful and not signals.is_low_across_the_board,
            greatest(least(signals.usual, comparison.expected_cases) - comparison.register, 0),
            null
        ) as to_find
    from {{ ref('register_signals') }} as signals
    inner join {{ ref('area_comparison') }} as comparison using (condition, area_code)
    inner join {{ ref('study') }} as study on comparison.area_level = study.base_level
)

select
    condition,
    area_code,
    accounts.area_key,
    area_level,
    accounts.area_name,
    accounts.register,
    accounts.list_size,
    accounts.usual as fitted_register,
    accounts.expected_cases,
    accounts.gap,
    accounts.detection_ratio,
    doubts.national_ratio,
    accounts.relative_ratio,
    accounts.z as z_score,
    accounts.signal,
    accounts.no_signal_reason,
    accounts.to_find as extra_at_upper_quartile,
    peers.peer_group,
    peers.peers,
    peers.peer_rank,
    accounts.low_since,
    accounts.has_lasted,
    accounts.registers_judged,
    accounts.registers_low,
    accounts.is_low_across_the_board,
    estimates.method,
    accounts.is_synthetic,
    accounts.is_doubtful,
    accounts.register_doubt,
    accounts.unusual_list,
    accounts.period,
    accounts.usual is not null as is_age_adjusted,
    peers.upper_quartile * accounts.usual / accounts.expected_cases as peer_upper_quartile,
    {%- for name, z in [('95', z_95()), ('998', z_998())] %}
        if(accounts.z is null, null, pow(greatest(1 - {{ z }} * accounts.spread, 0), 2)) as funnel_lower_{{ name }},
        pow(1 + {{ z }} * accounts.spread, 2) as funnel_upper_{{ name }},
    {%- endfor %}
    abs(accounts.poisson_z) > {{ z_998() }} as is_outside_poisson_998,
    -- An order by the people to find would favour large lists, and those where a weak model expects too many.
    if(accounts.to_find is null, null, row_number() over (
        partition by condition order by accounts.to_find is null, round(accounts.z, 9), area_code
    )) as visit_order,
    'A gap is a prompt to look, not proof of missed diagnoses.' as caution
from accounts
left join {{ ref('peer_groups') }} as peers using (condition, area_code)
left join {{ ref('area_estimates') }} as estimates using (condition, area_level, area_code)
left join {{ ref('condition_doubts') }} as doubts using (condition)
order by condition, visit_order nulls last, area_code
