-- Like with like: the base areas that are in both releases, each counted towards the areas that it is in now. A change
-- in a rate is weighted by the mean of the two populations, and a change in people by the mean of the two rates.
-- Whatever is left of an area's change comes from base areas that have joined it or left it.
with parts as not materialized (
    select
        *,
        previous_people * change as of_previous_people,
        people * change as of_people,
        previous_people * previous_prevalence as previous_cases,
        people * previous_prevalence as cases_at_previous_rates
    from {{ ref('base_changes') }}
),

totals as materialized (
    {{ rolled_up('parts', ['condition', 'driver'], [
        'previous_people', 'people', 'of_previous_people', 'of_people', 'previous_cases', 'cases_at_previous_rates'
    ]) }}
),

of_rates as (
    select
        condition,
        area_level,
        area_code,
        driver,
        (of_previous_people + of_people) / 2 as cases,
        (of_previous_people / previous_people + of_people / people) / 2 as prevalence
    from totals
),

alike as materialized (
    select
        condition,
        area_level,
        area_code,
        any_value(people) as people,
        any_value(previous_people) as previous_people,
        any_value(cases_at_previous_rates) + sum(of_people) - any_value(previous_cases) as cases,
        (any_value(cases_at_previous_rates) + sum(of_people)) / any_value(people)
        - any_value(previous_cases / previous_people) as prevalence,
        sum(of_previous_people + of_people) / 2 as cases_of_rates,
        sum(of_previous_people / previous_people + of_people / people) / 2 as prevalence_of_rates
    from totals
    group by all
),

wholes as materialized (
    select
        condition,
        area_level,
        area_code,
        changes.cases - changes.previous_cases - alike.cases as cases,
        changes.prevalence - changes.previous_prevalence - alike.prevalence as prevalence,
        coalesce(abs(changes.cases - changes.previous_cases - alike.cases) > 1e-9 * changes.cases, false)
            as has_changed,
        least(alike.people * changes.prevalence / changes.cases, alike.previous_people / previous.population, 1)
            as share_compared
    from alike
    inner join {{ ref('area_changes') }} as changes using (condition, area_level, area_code)
    inner join {{ ref('previous_release') }} as previous using (condition, area_level, area_code)
    where changes.status = 'kept' and previous.is_whole
),

drivers as (
    select * from of_rates
    union all by name
    select
        condition,
        area_level,
        area_code,
        'population_size' as driver,
        cases - cases_of_rates as cases,
        prevalence - prevalence_of_rates as prevalence
    from alike
    union all by name
    select
        * exclude (has_changed, share_compared),
        'areas_changed' as driver
    from wholes
    where has_changed
)

select
    condition,
    changes.area_key,
    area_level,
    area_code,
    changes.area_name,
    drivers.driver,
    drivers.prevalence as change_in_prevalence,
    changes.previous_release,
    changes.is_apportioned,
    changes.is_synthetic,
    if(changes.cases is null, null, drivers.cases) as change_in_cases,
    if(wholes.has_changed, format(
        'Its base areas have changed, which is a part of its own. The others compare like with like, for {:.0f}% of '
        || 'its people.', floor(round(100 * wholes.share_compared, 6))
    ), null) as note
from drivers
inner join wholes using (condition, area_level, area_code)
inner join {{ ref('area_changes') }} as changes using (condition, area_level, area_code)
order by condition, area_level, area_code, drivers.driver
