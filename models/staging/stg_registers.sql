-- A register with no count or no list is unknown, not zero.
select
    conditions.condition,
    registers.area_code,
    registers.register,
    registers.list_size,
    registers.min_age,
    registers.max_age,
    registers.longest_list,
    registers.groups_in_file,
    registers.period,
    registers.period_end,
    registers.is_latest
from {{ ref('input_registers') }} as registers
inner join {{ ref('study_registers') }} as conditions on registers.qof_group = conditions.qof_group
where registers.list_size > 0 and registers.register >= 0
