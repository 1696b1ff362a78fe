-- A change is sudden if it passes the threshold, which grows with the square root of the years that it took. An
-- area's register is judged against its own list and the change in all areas, and must also be beyond chance.
with totals as (
    select
        *,
        sum(register) over periods / sum(list_size) over periods as overall_prevalence
    from {{ ref('register_totals') }}
    window periods as (partition by condition, period_end, area_level)
),

changes as (
    select
        *,
        lag(period) over years as previous_period,
        greatest((period_end - lag(period_end) over years) / 365, 1) as years_passed,
        lag(register) over years as previous_register,
        list_size / lag(list_size) over years as list_ratio,
        overall_prevalence / nullif(lag(overall_prevalence) over years, 0) as overall_ratio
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
            when overall_ratio not between 1 / most and most
                then 'All the registers changed together, as when their definition does.'
            when list_ratio not between 1 / most and most then 'Its list changed suddenly, as in a merger.'
            when
                register not between usual / most and usual * most
                and abs({{ poisson_z('register', 'usual') }}) > {{ z_998() }}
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
    judged.is_synthetic,
    if(judged.period is null, null, year(judged.period_end))::integer as year,  -- noqa: RF04
    if(judged.register <= judged.list_size, judged.register / judged.list_size, null) as qof_prevalence,
    judged.register - judged.previous_register as change_in_register,
    judged.change_note is not null as is_sudden_change,
    {{ is_apportioned('judged.area_level') }} as is_apportioned,
    {{ area_key('judged.area_level', 'judged.area_code') }} as area_key
from judged
order by judged.condition, judged.area_level, judged.area_code, judged.period_end
