-- Each year's registers, as the files give them. Larger areas are those of today, so an area that has closed counts
-- towards the country and otherwise as unallocated. A file's own row for a larger area is a total, and is left out.
-- A change is of the base areas that are withheld in neither year: `since` the year before, and `until` the next.
with every_register as (
    select
        registers.*,
        registers.register >= study.withhold_below as is_shown,
        registers.area_code in (select base_areas.area_code from {{ ref('base_areas') }} as base_areas) as is_current,
        lag(is_shown, 1, true) over years as was_shown,
        lead(is_shown, 1, true) over years as will_be_shown
    from {{ ref('stg_registers') }} as registers
    cross join {{ ref('study') }} as study
    -- A withheld area's list is its head count.
    anti join {{ ref('base_estimates') }} as base on registers.area_code = base.area_code and base.is_withheld
    window years as (partition by registers.condition, registers.area_code order by registers.period_end)
),

registers as (
    select
        every_register.*,
        targets.population
    from every_register
    left join {{ ref('targets') }} as targets using (condition, area_code)
    where every_register.is_shown
),

closed as (
    select area_code from registers
    except
    select area_code from {{ ref('base_area_parents') }}
),

links as (
    select * from {{ ref('base_area_parents') }}
    union all by name
    select
        closed.area_code as base_area_code,
        levels.area_level,
        1 as fraction,
        case levels.placement
            when 'base' then closed.area_code
            when 'all' then study.country_code
            else levels.unallocated_code
        end as area_code,
        case levels.placement
            when 'base' then closed.area_code
            when 'all' then study.country_name
            else 'Unallocated'
        end as area_name
    from closed
    cross join {{ ref('study_area_levels') }} as levels
    cross join {{ ref('study') }} as study
),

totals as (
    select
        registers.condition,
        registers.period,
        registers.period_end,
        links.area_level,
        links.area_code,
        min(links.area_name) as area_name,
        min(registers.min_age) as min_age,
        {%- for amount in ['register', 'list_size'] %}
            sum(links.fraction * registers.{{ amount }}) as {{ amount }},
            sum(links.fraction * registers.{{ amount }}) filter (where registers.was_shown) as {{ amount }}_since,
            sum(links.fraction * registers.{{ amount }}) filter (where registers.will_be_shown) as {{ amount }}_until,
        {%- endfor %}
        sum(links.fraction * registers.population) as people,
        count(*) as base_areas,
        count(*) filter (where not registers.is_current) as closed_areas
    from registers
    inner join links on registers.area_code = links.base_area_code
    group by all
)

select totals.*
from totals
left join {{ ref('area_coverage') }} as coverage using (condition, area_level, area_code)
where not {{ is_small_part('totals.people', 'coverage.residents') }}
