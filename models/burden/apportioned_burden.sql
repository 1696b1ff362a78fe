{{ batched_by('area_batches') }}

-- What a base area gives to an apportioned area is shared among the levels as its people, cases and deaths there
-- are, so an area's levels add up to its whole. Where none of the deaths is at a level that lives there, they follow
-- the people. Each batch of base areas gives its own part of an area's totals.
with amounts as (
    select * from {{ areas_in_batch(ref('deprivation_cases')) }}
    union all by name
    select * from {{ areas_in_batch(ref('stratum_deaths')) }}
    where level is not null
),

levels as (
    select
        condition,
        area_code as base_area_code,
        stratum_id,
        level,
        coalesce(sum(people), 0) as people,
        coalesce(sum(cases), 0) as cases,
        coalesce(sum(yll), 0) as yll
    from amounts
    group by all
),

wholes as (
    select
        condition,
        base_area_code,
        stratum_id,
        sum(people) as people,
        sum(cases) as cases,
        sum(yll) as yll
    from levels
    group by all
),

parts as materialized (
    select
        levels.condition,
        levels.base_area_code,
        levels.stratum_id,
        levels.level,
        fractions.area_level,
        fractions.area_code,
        fractions.fraction,
        levels.people * fractions.fraction as people,
        levels.cases * fractions.fraction as cases,
        levels.yll * fractions.fraction as yll
    from levels
    inner join {{ ref('deprivation_fractions') }} as fractions using (base_area_code, level)
    where fractions.stratum_id in (0, levels.stratum_id)
),

given as (
    select
        condition,
        base_area_code,
        stratum_id,
        area_level,
        area_code,
        sum(people) as people,
        sum(cases) as cases,
        sum(yll) as yll,
        sum(fraction) as fraction
    from parts
    group by all
)

select
    condition,
    area_level,
    area_code,
    stratum_id,
    {%- for measure in ['people', 'cases', 'yll'] %}
        sum(parents.fraction * wholes.{{ measure }} * coalesce(
            parts.{{ measure }} / nullif(given.{{ measure }}, 0),
            parts.people / nullif(given.people, 0),
            parts.fraction / given.fraction
        )) as {{ measure }},
    {%- endfor %}
    parts.level
from parts
inner join given using (condition, base_area_code, stratum_id, area_level, area_code)
inner join wholes using (condition, base_area_code, stratum_id)
inner join {{ ref('base_area_parents') }} as parents using (base_area_code, area_level, area_code)
group by all
