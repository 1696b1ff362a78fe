-- Where the areas are the nation that printed figures describe, they add up to those figures, before any shift.
with spread as (
    select conditions.*
    from {{ ref('study_conditions') }} as conditions
    where not exists (
        select 1 from unnest(conditions.spread_by) as factors (factor)
        anti join {{ ref('national_shares') }} as shares on factors.factor = shares.factor and shares.is_of_the_areas
    ) and conditions.spread_by is not null
),

given as (
    select
        condition,
        stratum_id,
        weighted_avg(rate, people) as rate
    from {{ ref('stratum_rates') }}
    group by all
),

totals as (
    select
        risks.condition,
        given.stratum_id,
        coalesce(given.rate, spread.stated_prevalence) as rate,
        weighted_avg(risks.independent_risk, populations.estimated_people) as prevalence,
        sum(populations.estimated_people) as people
    from {{ ref('stratum_estimates') }} as risks
    inner join spread on risks.condition = spread.condition
    inner join {{ ref('stratum_populations') }} as populations
        on
            risks.condition = populations.condition
            and risks.area_code = populations.area_code
            and risks.stratum_id = populations.stratum_id
    left join given on risks.condition = given.condition and risks.stratum_id = given.stratum_id
    group by all
)

-- An area on the very edge of being withheld may be left out of the one and not the other.
select totals.* from totals
cross join {{ ref('study') }} as study
where abs(totals.prevalence - totals.rate) > 1e-7 + study.withhold_below / totals.people
