with gaps as (
    select
        area_code,
        'base' as placement,
        string_agg(replace(input, 'inputs.', ''), ', ' order by input) as missing_from
    from {{ ref('area_sources') }}
    where not is_present
    group by all
),

other_codes as (
    {{ other_codes() }}
)

select
    areas.* exclude (areas.position, areas.parent_level, areas.parent_code),
    gaps.missing_from,
    unusual.unusual_list,
    coalesce(reported.parent_level, areas.parent_level) as parent_level,
    coalesce(reported.parent_code, areas.parent_code) as parent_code,
    coalesce(other_codes.boundary_code, areas.area_code) as official_code
from {{ ref('area_tree') }} as areas
left join {{ ref('reported_areas') }} as reported using (area_level, area_code)
left join other_codes on areas.area_level = other_codes.area_level and areas.area_code = other_codes.area_code
left join gaps on areas.area_code = gaps.area_code and areas.placement = gaps.placement
left join {{ ref('unusual_lists') }} as unusual on areas.area_code = unusual.area_code and areas.placement = 'base'
order by areas.position, areas.area_code
