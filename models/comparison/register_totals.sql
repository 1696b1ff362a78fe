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
        known.people as population
    from every_register
    left join {{ ref('known_areas') }} as known using (area_code)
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

parts as not materialized (
    select
        registers.*,
        links.area_level,
        links.area_code as parent_code,
        links.area_name,
        links.fraction
    from registers
    inner join links on registers.area_code = links.base_area_code
),

-- The registers of a small part of an area are not its own, so they count as unallocated.
small_parts as (
    select
        parts.condition,
        parts.period_end,
        parts.area_level,
        parts.parent_code,
        levels.unallocated_code
    from parts
    inner join {{ ref('study_area_levels') }} as levels using (area_level)
    inner join {{ ref('area_coverage') }} as coverage
        on
            coverage.condition is null
            and parts.area_level = coverage.area_level
            and parts.parent_code = coverage.area_code
    group by all
    having {{ is_small_part('sum(parts.fraction * parts.population)', 'any_value(coverage.residents)') }}
)

select
    condition,
    parts.period,
    period_end,
    area_level,
    coalesce(small_parts.unallocated_code, parent_code) as area_code,
    min(if(small_parts.unallocated_code is null, parts.area_name, 'Unallocated')) as area_name,
    min(parts.min_age) as min_age,
    {%- for amount in ['register', 'list_size'] %}
        sum(parts.fraction * parts.{{ amount }}) as {{ amount }},
        sum(parts.fraction * parts.{{ amount }}) filter (where parts.was_shown) as {{ amount }}_since,
        sum(parts.fraction * parts.{{ amount }}) filter (where parts.will_be_shown) as {{ amount }}_until,
    {%- endfor %}
    count(distinct parts.area_code) as base_areas,
    count(distinct parts.area_code) filter (where not parts.is_current) as closed_areas
from parts
left join small_parts using (condition, period_end, area_level, parent_code)
where area_level != 'country' or small_parts.unallocated_code is null
group by all
