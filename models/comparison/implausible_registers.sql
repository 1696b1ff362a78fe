-- A slip of a digit or a column gives a register that no difference in care could: most of the list, or many times
-- more or less than is usual for its expected cases.
with registers as (
    select
        base.*,
        coalesce(usual.usual, 0) as usual
    from {{ ref('base_comparison') }} as base
    left join {{ ref('usual_registers') }} as usual using (condition, area_code)
    where base.is_compared
),

judged as (
    select
        registers.condition,
        registers.area_code,
        case
            when
                registers.register > study.register_share * registers.list_size
                and registers.expected_cases <= study.register_share * registers.list_size
                then format('Its register is over {:g}% of its list.', 100 * study.register_share)
            when abs({{ poisson_z('registers.register', 'registers.usual') }}) < {{ z_998() }} then null
            when registers.register > study.register_ratio * registers.usual
                then format('Its register is over {:g} times what is usual for its cases.', study.register_ratio)
            when registers.register < registers.usual / study.register_ratio
                then format('Its register is under 1/{:g} of what is usual for its cases.', study.register_ratio)
        end as register_doubt
    from registers
    cross join {{ ref('study') }} as study
)

select * from judged
where register_doubt is not null
