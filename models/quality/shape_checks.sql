with levels as (
    select
        area_level,
        'inputs.boundaries.' || area_level as input,
        count(*) - count(geometry) as affected,
        count(*) as total,
        min(area_name || ' (' || boundary_code || ')') filter (where geometry is null) as example
    from {{ ref('area_shapes') }}
    group by all
)

select
    'areas_have_a_shape' as check_name,
    input,
    input as subject,
    levels.affected,
    levels.total,
    if(levels.affected > 0, 'warning', 'pass') as outcome,
    concat(
        format('{}: {:,} of {:,} ', files.file, levels.affected, levels.total),
        'areas at ' || levels.area_level || ' level have no shape in it',
        ', such as ' || levels.example || ', and are left off the map. Use boundaries of the areas'' own year, or '
        || 'check "code" and "recode" under ' || input || ' and the hierarchy''s "boundary_code"',
        '.'
    ) as message
from levels
inner join {{ ref('input_checks') }} as files using (input)
where files.file is not null
