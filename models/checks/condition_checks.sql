with areas as (
    select
        condition,
        count(*) as total,
        count(exclusion) as affected
    from {{ ref('base_estimates') }}
    group by all
),

changes as (
    select
        condition,
        count(*) as total,
        count(*) filter (where is_large) as affected
    from {{ ref('area_changes') }}
    where status != 'new'
    group by all
),

checks as (
    select
        'areas_are_estimated' as check_name,
        condition,
        affected,
        total,
        affected = total as is_error,
        'areas have no estimate; excluded_areas gives the reasons' as meaning
    from areas
    union all
    select
        'changes_are_small' as check_name,
        condition,
        affected,
        total,
        false as is_error,
        'areas have gone, or moved by more than thresholds.large_change, since the last release; see release_changes'
            as meaning
    from changes
)

{{ counted_checks('checks', 'is_error') }}
