-- Without registrations an area is its own people's home, so there is no list to set its homes against.
with ages as (
    select
        min(first_age) as first_age,
        max(last_age) as last_age
    from {{ ref('study_strata') }}
),

lists as (
    select
        counts.area_code,
        sum(counts.people) as patients,
        sum(counts.people * {{ share_of_band('counts', 'ages.first_age', 'ages.last_age') }}) as people
    from {{ ref('age_sex_counts') }} as counts
    cross join ages
    group by all
),

homes as (
    select
        area_code,
        sum(patients) as patients
    from {{ ref('patient_homes') }}
    group by all
)

select
    area_code,
    lists.people,
    homes.patients as placed_patients,
    if(study.has_registrations and study.has_head_counts, lists.patients, null) as listed_patients,
    lists.patients is not null as has_counts,
    homes.patients is not null as has_homes
from {{ ref('base_areas') }}
left join lists using (area_code)
left join homes using (area_code)
cross join {{ ref('study') }} as study
