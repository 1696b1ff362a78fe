{%- set fewest_usual, fewest_low = 5, 4 -%}
-- Each area's signal, or why it has none; since when it has been low; and how many of its registers are low.
with years as (
    select
        *,
        z < -{{ z_95() }} as is_low,
        bool_and(is_low) over (partition by condition, area_code order by period_end desc) as is_low_ever_since
    from {{ ref('funnel_scores') }}
),

runs as (
    select
        condition,
        area_code,
        arg_min(period, period_end) filter (where is_low_ever_since) as low_since,
        if(count(*) > 1, bool_and(is_low), null) as has_lasted
    from years
    group by all
),

latest as (
    select * from years
    where is_latest
),

judged as (
    select
        condition,
        area_code,
        registers.qof_group,
        scores.usual,
        scores.relative_ratio,
        coalesce(trust.no_signal_reason, case
            when scores.usual is null then 'Too little is known of its people to say what is usual for them.'
            when scores.usual < {{ fewest_usual }}
                then 'Under {{ fewest_usual }} cases would be usual, which is too few to judge.'
        end) as why_none,
        {{ for_each('if(why_none is null, scores.#, null) as #', ['z', 'poisson_z', 'spread']) }}
        coalesce(why_none is null and scores.is_low, false) as is_low
    from {{ ref('base_comparison') }} as base
    inner join {{ ref('study_registers') }} as registers using (condition)
    inner join {{ ref('register_trust') }} as trust using (condition)
    left join latest as scores using (condition, area_code)
    where base.is_compared and (base.expected_cases > 0 or not registers.has_model)
),

boards as (
    select
        area_code,
        count(distinct qof_group) filter (where z is not null) as registers_judged,
        count(distinct qof_group) filter (where is_low) as registers_low
    from judged
    group by all
)

select
    condition,
    area_code,
    {{ for_each('judged.#', ['usual', 'relative_ratio', 'z', 'poisson_z', 'spread', 'is_low']) }}
    judged.why_none as no_signal_reason,
    boards.registers_judged,
    boards.registers_low,
    {{ for_each('if(judged.is_low, runs.#, null) as #', ['low_since', 'has_lasted']) }}
    boards.registers_low >= greatest(boards.registers_judged / 3, {{ fewest_low }}) as is_low_across_the_board,
    case
        when judged.z < -{{ z_998() }} then 'very_low'
        when judged.is_low then 'low'
        when judged.z > {{ z_998() }} then 'very_high'
        when judged.z > {{ z_95() }} then 'high'
        when judged.z is not null then 'as_expected'
    end as signal  -- noqa: RF04
from judged
inner join boards using (area_code)
left join runs using (condition, area_code)
