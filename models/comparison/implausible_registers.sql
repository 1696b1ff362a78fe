-- A slip of a digit or a column gives a register that no difference in care could: most of the list, or many times
-- more or less than is usual for its people. With too few areas to fit that, the median area's ratio stands for it.
with registers as (
    select
        base.*,
        -- Where its people explain little of a register, one that is far from the usual is no sign of a slip.
        fits.usual is not null and trust.no_signal_reason is not null as is_unexplained,
        coalesce(
            fits.usual,
            base.expected_cases * median(base.register / nullif(base.expected_cases, 0)) over (partition by condition)
        ) as usual
    from {{ ref('base_comparison') }} as base
    left join {{ ref('usual_fits') }} as fits using (condition, area_code)
    left join {{ ref('register_trust') }} as trust using (condition)
    where base.is_compared
),

judged as (
    select
        registers.condition,
        registers.area_code,
        case
            when
                registers.register > study.register_share * registers.list_size
                and coalesce(registers.expected_cases, registers.usual, 0) <= study.register_share * registers.list_size
                then format('Its register is over {:g}% of its list.', 100 * study.register_share)
            when registers.is_unexplained then null
            when abs({{ poisson_z('registers.register', 'registers.usual') }}) < {{ z_998() }} then null
            when registers.register > study.register_ratio * registers.usual
                then format('Its register is over {:g} times what is usual for its people.', study.register_ratio)
            when registers.register < registers.usual / study.register_ratio
                then format('Its register is under 1/{:g} of what is usual for its people.', study.register_ratio)
        end as register_doubt
    from registers
    cross join {{ ref('study') }} as study
)

select * from judged
where register_doubt is not null
