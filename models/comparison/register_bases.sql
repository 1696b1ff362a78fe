{{ batched_by('area_batches') }}

-- What a usual register is built on, by age: the model's expected cases, or with no model the register's own people in
-- bands of five years or more. A band's age is its middle, and one with no end is taken as ten years wide.
with areas as (
    select base.* from {{ areas_in_batch(ref('base_comparison')) }} as base
    semi join {{ ref('area_traits') }} using (area_code)
    where base.is_compared and base.list_size > 0
),

expected as (
    select
        condition,
        area_code,
        strata.age_band,
        strata.first_age,
        strata.last_age,
        sum(estimates.register_cases) as amount
    from {{ areas_in_batch(ref('stratum_estimates')) }} as estimates
    inner join areas using (condition, area_code)
    inner join {{ ref('study_strata') }} as strata on estimates.stratum_id = strata.stratum_id
    where areas.expected_cases > 0 and estimates.register_cases > 0
    group by all
),

people as (
    select
        registers.subject as condition,
        counts.area_code,
        counts.first_age // 5 * 5 as first_age,
        counts.last_age // 5 * 5 + 4 as last_age,
        sum({{ register_people('counts', 'registers') }}) as amount
    from {{ areas_in_batch(ref('age_sex_counts')) }} as counts
    inner join {{ ref('register_age_checks') }} as registers on not registers.has_model
    group by all
),

amounts as (
    select * from expected
    union all by name
    select * from people
    where amount > 0
)

select
    condition,
    area_code,
    areas.register,
    areas.list_size,
    amounts.age_band,
    if(amounts.last_age >= study.oldest_age, amounts.first_age + 5, (amounts.first_age + amounts.last_age + 1) / 2)
        as age,
    sum(amounts.amount * coalesce(
        areas.expected_cases / areas.register_cases, areas.list_size / areas.modelled_list_size, 1
    )) as base
from amounts
inner join areas using (condition, area_code)
cross join {{ ref('study') }} as study
group by all
