with areas as (
    select
        condition,
        count(*) as total,
        count(exclusion) as affected
    from {{ ref('targets') }}
    group by all
),

registers as (
    select
        condition,
        count(cases) as estimated,
        count(*) filter (where cases is not null and register is null) as unregistered,
        count(*) filter (where is_compared) as compared,
        count(*) filter (where register > list_size) as above_list,
        count(*) filter (where is_compared and abs(list_size / modelled_list_size - 1) > 0.1) as other_list
    from {{ ref('base_comparison') }}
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
        estimated > 0 and compared = 0 as is_error,
        'estimated areas are not in inputs.registers, and are left out of the comparison' as meaning
    from registers
    union all
    select
        'register_is_within_list' as check_name,
        condition,
        above_list as affected,
        compared as total,
        false as is_error,
        'registers are larger than their list' as meaning
    from registers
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
