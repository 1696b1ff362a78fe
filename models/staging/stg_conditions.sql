select
    conditions.condition,
    conditions.label,
    conditions.first_age,
    conditions.last_age,
    conditions.sexes,
    conditions.estimated_first_age,
    conditions.estimated_last_age,
    conditions.estimated_sexes,
    registers.qof_group,
    registers.qof_sexes,
    coalesce(registers.qof_min_age, qof_groups.min_age) as register_first_age
from {{ ref('study_conditions') }} as conditions
left join {{ ref('study_registers') }} as registers on conditions.condition = registers.condition
left join {{ ref('qof_groups') }} as qof_groups on registers.qof_group = qof_groups.qof_group
