-- A change is sudden if it passes the threshold, which grows with the square root of the years that it took. An
-- area's register is judged against its own list and the change in all areas, and must also be beyond chance.
with totals as (
    select
        *,
        sum(register_since) over periods / sum(list_size_since) over periods as overall_since,
        sum(register_until) over periods / sum(list_size_until) over periods as overall_until
    from {{ ref('register_totals') }}
    window periods as (partition by condition, period_end, area_level)
),

changes as (
    select
        *,
        lag(period) over years as previous_period,
        greatest((period_end - lag(period_end) over years) / 365, 1) as years_passed,
        lag(base_areas) over years as previous_base_areas,
        lag(min_age) over years as previous_min_age,
        lag(register_until) over years as previous_register,
        list_size_since / lag(list_size_until) over years as list_ratio,
        overall_since / nullif(lag(overall_until) over years, 0) as overall_ratio
    from totals
    window years as (partition by condition, area_level, area_code order by period_end)
),

limits as (
    select
        changes.*,
        study.is_synthetic,
        pow(1 + study.sudden_change, sqrt(changes.years_passed)) as most,
        changes.previous_register * changes.list_ratio * changes.overall_ratio as usual
    from changes
    cross join {{ ref('study') }} as study
),

judged as (
    select
        *,
        case
            when min_age != previous_min_age
                then format('The register now starts at age {}, and started at {}.', min_age, previous_min_age)
            when overall_ratio not between 1 / most and most
                then 'All the registers changed together, as when their definition does.'
            when list_ratio not between 1 / most and most and base_areas != previous_base_areas
                then format('It has registers from {} areas, and had them from {}.', base_areas, previous_base_areas)
            when list_ratio not between 1 / most and most then 'Its list changed suddenly, as in a merger.'
            when
                register_since not between usual / most and usual * most
                and abs({{ poisson_z('register_since', 'usual') }}) > {{ z_998() }}
                then 'Its register changed suddenly and its list did not, as after recoding.'
        end as change_note
    from limits
)

select
    judged.condition,
    judged.period,
    judged.area_level,
    judged.area_code,
    judged.area_name,
    judged.register,
    judged.list_size,
    judged.base_areas,
    judged.closed_areas,
    judged.previous_period,
    judged.change_note,
    judged.min_age,
    judged.is_synthetic,
    if(judged.period is null, null, year(judged.period_end))::integer as year,  -- noqa: RF04
    if(judged.register <= judged.list_size, judged.register / judged.list_size, null) as qof_prevalence,
    if(judged.min_age != judged.previous_min_age, null, judged.register_since - judged.previous_register)
        as change_in_register,
    judged.change_note is not null as is_sudden_change,
    {{ is_apportioned('judged.area_level') }} as is_apportioned,
    {{ area_key('judged.area_level', 'judged.area_code') }} as area_key
from judged
order by judged.condition, judged.area_level, judged.area_code, judged.period_end
