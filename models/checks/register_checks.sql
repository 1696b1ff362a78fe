-- Does each register mean what the comparison takes it to mean?
with registers as (
    select
        condition,
        count(*) filter (where base.cases is not null or not base.has_model) as estimated,
        count(*) filter (where (base.cases is not null or not base.has_model) and base.register is null)
            as unregistered,
        count(*) filter (where base.is_compared) as compared,
        count(*) filter (
            where base.is_compared and abs(base.list_size / base.modelled_list_size - 1) > 0.1
        ) as other_list,
        count(*) filter (where base.is_compared and lists.is_list_of_everyone) as list_of_everyone,
        count(unusual.unusual_list) filter (where base.is_compared) as unusual,
        count(implausible.register_doubt) as implausible,
        arg_max(area_code, (abs(base.register - coalesce(base.expected_cases, 0)), area_code)) filter (
            where implausible.register_doubt is not null
        ) as example
    from {{ ref('base_comparison') }} as base
    left join {{ ref('register_lists') }} as lists using (condition, area_code)
    left join {{ ref('implausible_registers') }} as implausible using (condition, area_code)
    left join {{ ref('unusual_lists') }} as unusual using (area_code)
    group by all
),

checks as (
    select
        'areas_have_a_register' as check_name,
        condition,
        unregistered as affected,
        estimated as total,
        'areas have no register to show, and are left out of the comparison' as meaning
    from registers
    union all
    select
        'register_list_matches_counts' as check_name,
        condition,
        other_list as affected,
        compared as total,
        'register lists differ from the age-sex counts by over 10%, as when their dates differ' as meaning
    from registers
    union all
    select
        'register_list_is_of_its_ages' as check_name,
        condition,
        list_of_everyone as affected,
        compared as total,
        'lists are of all ages and sexes where the register is not, so the head counts give its part of them' as meaning
    from registers
    union all
    select
        'registers_are_plausible' as check_name,
        condition,
        implausible as affected,
        compared as total,
        concat('registers are implausible for their list, and are marked doubtful', ', such as ' || example) as meaning
    from registers
    union all
    select
        'lists_are_ordinary' as check_name,
        condition,
        unusual as affected,
        compared as total,
        'lists are unusual, and are marked doubtful; areas.unusual_list says why' as meaning
    from registers
)

{{ counted_checks('checks') }}
union all by name
select
    'register_has_signals' as check_name,
    condition as subject,
    1 as total,
    (no_signal_reason is not null)::integer as affected,
    if(no_signal_reason is null, 'pass', 'warning') as outcome,
    condition || coalesce(': no area has a signal. ' || no_signal_reason, ': its areas have signals.') as message
from {{ ref('register_trust') }}
union all by name
select
    'detection_ratio_is_plausible' as check_name,
    doubts.condition as subject,
    1 as total,
    doubts.is_ratio_implausible::integer as affected,
    if(doubts.is_ratio_implausible, 'warning', 'pass') as outcome,
    format('{}: the register holds {:.3f} times the expected cases.', doubts.condition, doubts.national_ratio) || if(
        doubts.is_ratio_implausible,
        format(
            ' That is outside thresholds.detection_ratio, so no gap is published. Check that the rows for {} in {} '
            || 'count everyone with the condition, and not one year''s new diagnoses.',
            conditions.qof_group, files.file
        ),
        ''
    ) as message
from {{ ref('condition_doubts') }} as doubts
inner join {{ ref('stg_conditions') }} as conditions using (condition)
inner join {{ ref('input_checks') }} as files on files.input = 'inputs.registers' and files.file is not null
where doubts.national_ratio is not null
