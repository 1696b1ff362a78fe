with areas as (
    select
        condition,
        count(*) as total,
        count(exclusion) as affected
    from {{ ref('base_estimates') }}
    group by all
),

registers as (
    select
        condition,
        count(cases) as estimated,
        count(*) filter (where cases is not null and register is null) as unregistered,
        count(*) filter (where is_compared) as compared,
        count(*) filter (where is_compared and abs(list_size / modelled_list_size - 1) > 0.1) as other_list
    from {{ ref('base_comparison') }}
    group by all
),

changes as (
    select
        condition,
        count(*) as total,
        count(*) filter (where is_large) as affected
    from {{ ref('release_changes') }}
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
        'areas_have_a_register' as check_name,
        condition,
        unregistered as affected,
        estimated as total,
        false as is_error,
        'estimated areas have no register to show, and are left out of the comparison' as meaning
    from registers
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
    union all
    select
        'register_list_matches_counts' as check_name,
        condition,
        other_list as affected,
        compared as total,
        false as is_error,
        'register lists differ from the age-sex counts by over 10%, as when their dates differ' as meaning
    from registers
)

{{ counted_checks('checks', 'is_error') }}
