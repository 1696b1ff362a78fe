-- How much of each area its total would cover. People are missed in three ways: their base area has no estimate, or
-- it has no head count, or they live in an apportioned area or the country and are on no list in the study. This
-- counts the people of withheld areas, so its shares are never published. Rows with no condition are for the registers.
with pieces as (
    select * from {{ ref('input_lookups') }}
    where code is not null and 'apportioned' in (select levels.placement from {{ ref('study_area_levels') }} as levels)
),

homes as (
    select
        lsoa_code as code,
        sum(patients) as patients
    from {{ ref('patient_homes') }}
    where lsoa_code in (select pieces.code from pieces)
    group by all
),

-- Homes differ in size, so one is whole if it has half as many patients as the median patient's.
typical as (
    select patients
    from homes
    qualify sum(patients) over (order by patients) >= sum(patients) over () / 2
    order by patients
    limit 1
),

reached_pieces as (
    select
        pieces.lookup,
        pieces.piece,
        max(least(2 * coalesce(homes.patients, 0) / typical.patients, 1)) as reached
    from pieces
    left join homes using (code)
    cross join typical
    group by pieces.lookup, pieces.piece
    qualify max(reached) over (partition by pieces.lookup) > 0
),

zones as (
    select
        pieces.geography,
        pieces.code,
        count(*) as size,
        avg(reached_pieces.reached) as reach
    from pieces
    inner join reached_pieces using (lookup, piece)
    group by all
),

-- A lookup with no homes in it hangs on a geography that it shares with another.
reaches as (
    select * from zones
    union all by name
    select
        larger.geography,
        larger.code,
        weighted_avg(zones.reach, zones.size) as reach
    from zones
    inner join pieces using (geography, code)
    inner join pieces as larger using (lookup, piece)
    where larger.geography not in (select known.geography from zones as known)
    group by all
),

parts as not materialized (
    select
        targets.condition,
        targets.area_code,
        targets.population as people,
        1 as areas,
        if(base.cases is null, 0, targets.population) as estimated,
        if(targets.exclusion = 'no_age_sex_counts', 0, 1) as counted
    from {{ ref('targets') }} as targets
    inner join {{ ref('base_estimates') }} as base using (target_id)
    union all
    select
        null as condition,
        area_code,
        coalesce(people, 0) as people,
        1 as areas,
        coalesce(people, 0) as estimated,
        has_counts::integer as counted
    from {{ ref('known_areas') }}
    where exists (select 1 from {{ ref('study_registers') }})
),

totals as (
    {{ rolled_up('parts', ['condition'], ['people', 'estimated', 'counted', 'areas']) }}
)

select
    totals.condition,
    totals.area_level,
    totals.area_code,
    totals.estimated,
    -- An unallocated area is a remainder, and claims to be nowhere.
    if(places.is_unallocated, null, totals.people / coalesce(reaches.reach, nation.share, 1)) as residents,
    residents * totals.areas / totals.counted as everyone,
    {{ is_small_part('totals.estimated', 'everyone') }} as is_partial
from totals
inner join {{ ref('area_tree') }} as places using (area_level, area_code)
left join reaches on places.is_apportioned and totals.area_level = reaches.geography and totals.area_code = reaches.code
-- A table of a few places is no sign of a larger country. Areas with no head count are allowed for above.
left join {{ ref('study_reach') }} as nation
    on
        places.placement = 'all' and nation.share < 0.5 and nation.listed >= 20
        and nation.input != 'inputs.population' and not nation.is_said_to_be_complete
where totals.people > 0
