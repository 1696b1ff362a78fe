-- Each age band's share of the standard population, among the ages that a condition covers.
with bands as (
    select distinct
        conditions.condition,
        strata.age_band,
        len(conditions.sexes) as sexes,
        greatest(strata.first_age, conditions.first_age) as first_age,
        least(strata.last_age, conditions.last_age) as last_age
    from {{ ref('study_conditions') }} as conditions
    inner join {{ ref('study_strata') }} as strata
        on conditions.first_age <= strata.last_age and conditions.last_age >= strata.first_age
),

counted as (
    select
        bands.condition,
        bands.age_band,
        bands.sexes,
        sum(standard.people * {{ share_of_band('standard', 'bands.first_age', 'bands.last_age') }}) as people
    from bands
    cross join {{ ref('standard_population') }} as standard
    group by all
)

select
    condition,
    age_band,
    sexes,
    people / sum(people) over (partition by condition) as standard_weight
from counted
