select
    conditions.condition,
    conditions.label,
    conditions.first_age,
    conditions.last_age,
    conditions.sexes,
    conditions.estimated_first_age,
    conditions.estimated_last_age,
    conditions.estimated_sexes,
    conditions.qof_group,
    conditions.qof_sexes,
    coalesce(conditions.qof_min_age, qof_groups.min_age) as register_first_age
from {{ ref('study_conditions') }} as conditions
left join {{ ref('qof_groups') }} as qof_groups on conditions.qof_group = qof_groups.qof_group
