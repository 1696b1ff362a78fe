-- A stratum's rate is the mean of the bands that it overlaps. They weigh as in the standard population, so that an
-- estimate does not depend on which other areas are in the files. A sex's own rates come before those for all.
with strata as (
    select
        conditions.condition,
        strata.stratum_id,
        strata.sex,
        greatest(strata.first_age, conditions.estimated_first_age) as first_age,
        least(strata.last_age, conditions.estimated_last_age) as last_age
    from {{ ref('study_conditions') }} as conditions
    inner join {{ ref('study_strata') }} as strata on list_contains(conditions.estimated_sexes, strata.sex)
),

bands as (
    select
        strata.condition,
        strata.stratum_id,
        rates.rate,
        rates.variance,
        concat(rates.sex, ' ', rates.first_age) as band,
        greatest(strata.first_age, rates.first_age) as first_age,
        least(strata.last_age, rates.last_age) as last_age
    from strata
    inner join {{ ref('input_rates') }} as rates
        on strata.condition = rates.condition and rates.sex in (strata.sex, 'all')
    qualify rates.sex != 'all' or bool_and(rates.sex = 'all') over (partition by strata.condition, strata.stratum_id)
)

select
    bands.condition,
    bands.stratum_id,
    bands.band,
    bands.rate,
    bands.variance,
    sum(standard.people * {{ share_of_band('standard', 'bands.first_age', 'bands.last_age') }}) as people
from bands
cross join {{ ref('standard_population') }} as standard
where bands.first_age <= bands.last_age
group by all
