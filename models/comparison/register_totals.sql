-- Each year's registers, as the files give them. Larger areas are those of today, so an area that has closed counts
-- towards the country and otherwise as unallocated. A file's own row for a larger area is a total, and is left out.
with registers as (
    select
        registers.*,
        registers.area_code in (select base_areas.area_code from {{ ref('base_areas') }} as base_areas) as is_current
    from {{ ref('stg_registers') }} as registers
    cross join {{ ref('study') }} as study
    where registers.register >= study.withhold_below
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
)

select
    registers.condition,
    registers.period,
    registers.period_end,
    links.area_level,
    links.area_code,
    min(links.area_name) as area_name,
    sum(links.fraction * registers.register) as register,
    sum(links.fraction * registers.list_size) as list_size,
    count(*) as base_areas,
    count(*) filter (where not registers.is_current) as closed_areas
from registers
inner join links on registers.area_code = links.base_area_code
group by all
