select
    conditions.condition,
    conditions.label,
    conditions.first_age,
    conditions.last_age,
    conditions.sexes,
    conditions.qof_group,
    coalesce(conditions.qof_min_age, qof_groups.min_age) as register_first_age
from {{ ref('study_conditions') }} as conditions
left join {{ ref('qof_groups') }} as qof_groups on conditions.qof_group = qof_groups.qof_group
