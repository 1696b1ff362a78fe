-- A register with no count, no list or more people than its list is unknown, not zero.
select
    conditions.condition,
    registers.area_code,
    registers.register,
    registers.list_size,
    registers.longest_list,
    registers.groups_in_file
from {{ ref('input_registers') }} as registers
inner join {{ ref('study_conditions') }} as conditions on registers.qof_group = conditions.qof_group
where registers.list_size > 0 and registers.register between 0 and registers.list_size
