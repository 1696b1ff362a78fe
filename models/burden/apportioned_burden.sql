{{ batched_by('area_batches') }}

-- What a base area gives to an apportioned area is shared among the levels as its people, cases and deaths there
-- are, so an area's levels add up to its whole. Where none of the deaths is at a level that lives there, they follow
-- the people. Each batch of base areas gives its own part of an area's totals. Integer keys keep the big joins fast.
{%- set measures = ['people', 'cases', 'yll', 'deaths', 'yll_variance'] %}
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
        {{ for_each('coalesce(sum(#), 0) as #', measures) }}
        level
    from amounts
    group by all
),

wholes as materialized (
    select
        condition,
        base_area_code,
        stratum_id,
        {{ for_each('sum(#) as #', measures) }}
        row_number() over ()::integer as whole_id
    from levels
    group by condition, base_area_code, stratum_id
),

numbered as materialized (
    select
        levels.* exclude (condition),
        wholes.whole_id
    from levels
    inner join wholes using (condition, base_area_code, stratum_id)
),

fractions as materialized (
    select
        fractions.*,
        parents.fraction as given_fraction,
        parents.area_id
    from {{ ref('deprivation_fractions') }} as fractions
    inner join {{ ref('base_area_parents') }} as parents using (base_area_code, area_level, area_code)
    semi join wholes using (base_area_code)
),

parts as materialized (
    select
        numbered.whole_id,
        fractions.area_id,
        level,
        fractions.given_fraction,
        {{ for_each('numbered.# * fractions.fraction as #', measures) }}
        fractions.fraction
    from numbered
    inner join fractions using (base_area_code, level)
    where fractions.stratum_id in (0, numbered.stratum_id)
),

given as (
    select
        whole_id,
        area_id,
        {{ for_each('sum(#) as #', measures) }}
        sum(fraction) as fraction
    from parts
    group by all
),

totals as (
    select
        wholes.condition,
        area_id,
        wholes.stratum_id,
        {%- for measure in measures %}
            sum(parts.given_fraction * wholes.{{ measure }} * coalesce(
                parts.{{ measure }} / nullif(given.{{ measure }}, 0),
                parts.people / nullif(given.people, 0),
                parts.fraction / given.fraction
            )) as {{ measure }},
        {%- endfor %}
        parts.level
    from parts
    inner join given using (whole_id, area_id)
    inner join wholes using (whole_id)
    group by all
),

areas as (
    {{ numbered_areas_of('fractions') }}
)

select
    totals.* exclude (area_id),
    areas.* exclude (area_id)
from totals
inner join areas using (area_id)
