-- Like for like: the model's rate on the register's own ages, times the register's own list. Children whom
-- the model does not cover count in that rate with no cases. Where there is no head count to set against the list, the
-- cases are taken as they are. A register of other people has no expected cases, and nor has one with no model.
with registers as (
    select registers.*
    from {{ ref('register_lists') }} as registers
    cross join {{ ref('study') }} as study
    where registers.register >= study.withhold_below
),

coverages as (
    select
        area_code,
        min(coverage) as lsoa_coverage
    from {{ ref('marginals') }}
    group by all
),

withheld as (
    select area_code from {{ ref('base_estimates') }}
    where is_withheld
),

modelled_or_not as (
    select
        base.*,
        true as has_model
    from {{ ref('base_estimates') }} as base
    semi join {{ ref('study_registers') }} using (condition)
    union all by name
    select
        conditions.condition,
        area_code,
        known.people as population,
        coalesce(coverages.lsoa_coverage, 1) as lsoa_coverage,
        false as has_model,
        area_code in (select withheld.area_code from withheld) as is_withheld
    from {{ ref('known_areas') }} as known
    left join coverages using (area_code)
    inner join {{ ref('study_registers') }} as conditions on not conditions.has_model
),

both_sides as (
    select
        base.condition,
        base.area_code,
        base.has_model,
        base.population,
        base.cases,
        base.register_cases,
        registers.register,
        registers.modelled_list_size,
        -- A withheld area's list is its head count.
        if(base.is_withheld, null, registers.list_size) as list_size,
        -- Patients who joined after their homes were counted are taken to live where the others do.
        least(base.lsoa_coverage * greatest(known.listed_patients / known.placed_patients, 1), 1) as homes_coverage,
        base.is_withheld or (unwithheld.register is not null and registers.register is null) as is_withheld,
        coalesce(base.cases is not null and not registers.is_comparable, false) as is_of_others,
        if(is_of_others, null, base.register_cases) * registers.list_size
        / nullif(coalesce(registers.modelled_list_size, registers.list_size), 0) as expected_cases
    from modelled_or_not as base
    left join {{ ref('known_areas') }} as known using (area_code)
    left join registers using (condition, area_code)
    left join {{ ref('register_lists') }} as unwithheld using (condition, area_code)
)

select
    *,
    if(has_model, expected_cases is not null or is_of_others, list_size is not null) as is_compared
from both_sides
