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
    union all
    select
        'questions_are_answered' as check_name,
        asked.name as condition,
        (count(answered.name) = 0)::integer as affected,
        1 as total,
        false as is_error,
        'questions asked by this name have no answer, since no model has their factor' as meaning
    from {{ ref('study_variants') }} as asked
    left join {{ ref('variant_models') }} as answered
        on asked.variant_id = answered.variant_id and (answered.kind = 'what_if' or answered.is_asked)
    where asked.kind = 'what_if' or asked.is_asked
    group by asked.name
)

{{ counted_checks('checks', 'is_error') }}
