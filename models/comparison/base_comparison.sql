-- Like for like: the model's rate on the register's own ages, times the register's own list. Children whom
-- the model does not cover count in that rate with no cases. Where there is no head count to set against the list, the
-- cases are taken as they are. A register of other people has no expected cases.
with registers as (
    select registers.*
    from {{ ref('register_lists') }} as registers
    cross join {{ ref('study') }} as study
    where registers.register >= study.withhold_below
),

both_sides as (
    select
        base.condition,
        base.area_code,
        base.population,
        base.cases,
        registers.register,
        registers.modelled_list_size,
        -- A withheld area's list is its head count.
        if(base.is_withheld, null, registers.list_size) as list_size,
        -- Patients who joined after their homes were counted are taken to live where the others do.
        least(base.lsoa_coverage * greatest(known.listed_patients / known.placed_patients, 1), 1) as homes_coverage,
        base.is_withheld or (unwithheld.register is not null and registers.register is null) as is_withheld,
        base.cases is not null and registers.register is not null and not registers.is_comparable as is_of_others,
        if(is_of_others, null, base.register_cases) * registers.list_size
        / nullif(coalesce(registers.modelled_list_size, registers.list_size), 0) as expected_cases
    from {{ ref('base_estimates') }} as base
    inner join {{ ref('stg_conditions') }} as conditions using (condition)
    left join {{ ref('known_areas') }} as known using (area_code)
    left join registers using (condition, area_code)
    left join {{ ref('register_lists') }} as unwithheld using (condition, area_code)
    where conditions.qof_group is not null
)

select
    *,
    expected_cases is not null or coalesce(is_of_others, false) as is_compared
from both_sides
