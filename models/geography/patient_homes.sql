-- Where each area's people live. Without registrations, an area is its own people's home.
-- Where counts are suppressed, the rest of the area's list lives in an unknown place, which lowers its coverage.
with suppressed as (
    select
        area_code,
        coalesce(sum(patients), 0) as known
    from {{ ref('input_registrations') }}
    group by area_code
    having count(patients) < count(*)
)

select
    area_code,
    '(suppressed)' as lsoa_code,
    greatest(sum(counts.people) - suppressed.known, 1) as patients
from suppressed
inner join {{ ref('age_sex_counts') }} as counts using (area_code)
group by area_code, suppressed.known
union all
select
    registrations.area_code,
    registrations.lsoa_code,
    registrations.patients
from {{ ref('input_registrations') }} as registrations
inner join {{ ref('base_areas') }} using (area_code)
where registrations.patients > 0
union all
select
    base_areas.area_code,
    base_areas.area_code as lsoa_code,
    1 as patients
from {{ ref('base_areas') }} as base_areas
cross join {{ ref('study') }} as study
where not study.has_registrations
