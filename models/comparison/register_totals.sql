{%- set amounts = [
    'register', 'list_size', 'register_since', 'list_size_since', 'register_until', 'list_size_until'
] -%}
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
        known.people as population,
        {{ for_each('if(every_register.was_shown, every_register.#, null) as #_since', ['register', 'list_size']) }}
        {{ for_each('if(every_register.will_be_shown, every_register.#, null) as #_until', ['register', 'list_size']) }}
        dense_rank() over (order by every_register.condition, every_register.period_end) as year_id
    from every_register
    left join {{ ref('known_areas') }} as known using (area_code)
    where every_register.is_shown
),

closed as (
    select area_code from registers
    except
    select area_code from {{ ref('base_area_parents') }}
),

named_links as (
    select * exclude (area_id) from {{ ref('base_area_parents') }}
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

-- Sums over areas are quicker on integers.
links as (
    select
        *,
        dense_rank() over (order by area_level, area_code) as area_id
    from named_links
),

sums as (
    select
        registers.year_id,
        links.area_id,
        {{ for_each('sum(links.fraction * registers.#) as #', amounts + ['population']) }}
        min(registers.min_age) as min_age,
        count(*) as base_areas,
        count_if(not registers.is_current) as closed_areas
    from registers
    inner join links on registers.area_code = links.base_area_code
    group by all
),

coverage as (
    select * from {{ ref('area_coverage') }}
    where condition is null
),

places as (
    select
        links.area_id,
        area_level,
        area_code,
        levels.unallocated_code,
        min(links.area_name) as area_name,
        any_value(coverage.residents) as residents
    from links
    inner join {{ ref('study_area_levels') }} as levels using (area_level)
    left join coverage using (area_level, area_code)
    group by all
),

-- The registers of a small part of an area are not its own, so they count as unallocated.
placed as (
    select
        sums.*,
        places.area_level,
        {{ is_small_part('sums.population', 'places.residents') }} as is_small_part,
        if(is_small_part, places.unallocated_code, places.area_code) as area_code,
        if(is_small_part, 'Unallocated', places.area_name) as area_name,
        is_small_part or places.area_code = places.unallocated_code as is_unallocated
    from sums
    inner join places using (area_id)
),

-- One base area can be in several such parts.
unallocated as (
    select
        year_id,
        placed.area_level,
        true as is_unallocated,
        count(distinct registers.area_code) as base_areas,
        count(distinct registers.area_code) filter (where not registers.is_current) as closed_areas
    from placed
    inner join links using (area_id)
    inner join registers using (year_id)
    where placed.is_unallocated and links.base_area_code = registers.area_code
    group by all
),

years as (
    select distinct
        year_id,
        condition,
        period,
        period_end
    from registers
)

select
    years.* exclude (year_id),
    area_level,
    placed.area_code,
    {{ for_each('sum(placed.#) as #', amounts) }}
    {{ for_each('max(coalesce(unallocated.#, placed.#))::bigint as #', ['base_areas', 'closed_areas']) }}
    min(placed.area_name) as area_name,
    min(placed.min_age) as min_age
from placed
inner join years using (year_id)
left join unallocated using (year_id, area_level, is_unallocated)
where area_level != 'country' or not placed.is_small_part
group by all
