with used as (
    select distinct
        factor,
        level
    from {{ ref('zone_amounts') }}
    where amount > 0
),

factor_levels as (
    select
        levels.factor,
        levels.input,
        count(*) as total,
        list(levels.level order by levels.position) filter (where used.level is null) as empty_levels,
        any_value(levels.cut_points) is null
        and levels.factor in (select scores.factor from {{ ref('input_scores') }} as scores) as is_equal_numbers
    from {{ ref('study_levels') }} as levels
    left join used using (factor, level)
    group by levels.factor, levels.input
),

area_levels as (
    select
        parents.area_level,
        count(distinct parents.base_area_code) as total,
        count(distinct parents.base_area_code) filter (where parents.area_code = levels.unallocated_code) as affected,
        bool_and(parents.area_code = levels.unallocated_code) as is_empty
    from {{ ref('base_area_parents') }} as parents
    inner join {{ ref('study_area_levels') }} as levels using (area_level)
    where
        levels.placement = 'apportioned'
        and parents.base_area_code in (select homes.area_code from {{ ref('patient_homes') }} as homes)
    group by all
)

select
    'levels_have_people' as check_name,
    input,
    factor as subject,
    total,
    coalesce(len(empty_levels), 0) as affected,
    case when empty_levels is null then 'pass' when is_equal_numbers then 'error' else 'warning' end as outcome,
    case
        when empty_levels is null then format('Every level of "{}" has people somewhere.', factor)
        when is_equal_numbers
            then format(
                'The scores for "{}" have too many ties to fill the level {}. Set factors.{}.local.cut_points.',
                factor, empty_levels[1], factor
            )
        else format('No area has anyone at the level {} of "{}". Check its table.', empty_levels[1], factor)
    end as message
from factor_levels
union all by name
select
    'lookup_places_patients' as check_name,
    null as input,
    area_level as subject,
    total,
    affected,
    case when is_empty then 'error' when affected > 0 then 'warning' else 'pass' end as outcome,
    format(
        '{}: {:,} of {:,} areas have patients whom inputs.lookups does not place; they count as "unallocated".',
        area_level, affected, total
    ) as message
from area_levels
