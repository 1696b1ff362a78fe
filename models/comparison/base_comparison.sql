-- Like for like: the model's rate on the register's own ages, times the register's own list. People whom
-- the model does not cover, such as children, count in that rate with no cases. Head counts that do not reach down
-- to the register's youngest age give no such rate, so their cases are taken as they are.
with list_sizes as (
    select
        conditions.condition,
        counts.area_code,
        sum(
            counts.people * {{ share_of_band('counts', 'conditions.register_first_age', 'counts.last_age') }}
        ) as modelled_list_size
    from {{ ref('age_sex_counts') }} as counts
    cross join {{ ref('stg_conditions') }} as conditions
    where conditions.register_first_age >= (select min(youngest.first_age) from {{ ref('age_sex_counts') }} as youngest)
    group by all
),

registers as (
    select registers.*
    from {{ ref('stg_registers') }} as registers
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
        registers.list_size,
        list_sizes.modelled_list_size,
        coalesce(base.exclusion = 'withheld', false)
        or (unwithheld.register is not null and registers.register is null) as is_withheld,
        base.register_cases * registers.list_size
        / nullif(coalesce(list_sizes.modelled_list_size, registers.list_size), 0) as expected_cases
    from {{ ref('base_estimates') }} as base
    inner join {{ ref('stg_conditions') }} as conditions using (condition)
    left join list_sizes using (condition, area_code)
    left join registers using (condition, area_code)
    left join {{ ref('stg_registers') }} as unwithheld using (condition, area_code)
    where conditions.qof_group is not null
)

select
    *,
    expected_cases is not null as is_compared
from both_sides
