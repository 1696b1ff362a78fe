-- Where each area's people live. Without registrations, an area is its own people's home.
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
