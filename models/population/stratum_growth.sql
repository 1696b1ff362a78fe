-- A base area grows as the projected areas that it counts towards do, by age and sex. The part of it that is
-- "unallocated", or in an area with nobody in the base year, grows as all of them together do.
with links as (
    select parents.*
    from {{ ref('base_area_parents') }} as parents
    inner join {{ ref('study') }} as study on parents.area_level = study.forecast_level
),

projected as (
    select
        projections.area_code,
        projections.scenario,
        projections.year,
        projections.is_base,
        strata.stratum_id,
        sum(projections.people * {{ share_of_band('projections', 'strata.first_age', 'strata.last_age') }}) as people
    from {{ ref('input_projections') }} as projections
    inner join {{ ref('study_strata') }} as strata on projections.sex = strata.sex
    where projections.area_code in (select links.area_code from links)
    group by all
),

paired as (
    select
        area_code,
        periods.period_id,
        stratum_id,
        base.people as base_people,
        later.people
    from projected as base
    inner join projected as later using (area_code, scenario, stratum_id)
    inner join {{ ref('forecast_periods') }} as periods
        on later.scenario = periods.scenario and later.year = periods.year
    where base.is_base
),

overall as (
    select
        period_id,
        stratum_id,
        coalesce(sum(people) / nullif(sum(base_people), 0), 1) as growth
    from paired
    group by all
)

select
    links.base_area_code as area_code,
    overall.period_id,
    overall.stratum_id,
    sum(links.fraction * coalesce(paired.people / nullif(paired.base_people, 0), overall.growth))
    / sum(links.fraction) as growth
from links
cross join overall
left join paired
    on
        links.area_code = paired.area_code
        and overall.period_id = paired.period_id
        and overall.stratum_id = paired.stratum_id
group by all
order by links.base_area_code
