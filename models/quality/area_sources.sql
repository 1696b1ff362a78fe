-- Which of the study's files have rows for each base area.
with listed as (
    select distinct
        area_code,
        'inputs.population' as input
    from {{ ref('input_population') }}
    union all
    select distinct
        area_code,
        'inputs.registrations' as input
    from {{ ref('input_registrations') }}
    union all
    select distinct
        base_area_code as area_code,
        'inputs.hierarchy' as input
    from {{ ref('input_hierarchy') }}
    union all
    select distinct
        area_code,
        'inputs.registers' as input
    from {{ ref('input_registers') }}
    where is_latest
),

files as (
    select distinct input from listed
)

select
    base_areas.area_code,
    files.input,
    listed.area_code is not null as is_present
from {{ ref('base_areas') }} as base_areas
cross join files
left join listed on base_areas.area_code = listed.area_code and files.input = listed.input
