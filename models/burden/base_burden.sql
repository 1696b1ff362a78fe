{{ batched_by('area_batches') }}

-- Each base area's people, cases and years of life lost by stratum: for everyone, and at each level of deprivation.
with parts as (
    select
        condition,
        area_code,
        stratum_id,
        people,
        cases
    from {{ areas_in_batch(ref('stratum_estimates')) }}
    where condition in (select burdens.condition from {{ ref('study_burdens') }} as burdens)
    union all by name
    select * from {{ areas_in_batch(ref('deprivation_cases')) }}
    union all by name
    select * exclude (level) from {{ areas_in_batch(ref('stratum_deaths')) }}
    union all by name
    select * from {{ areas_in_batch(ref('stratum_deaths')) }}
    where level is not null
)

select
    condition,
    area_code,
    level,
    {{ for_each('coalesce(sum(#), 0) as #', ['people', 'cases', 'yll', 'deaths', 'yll_variance']) }}
    stratum_id
from parts
group by all
