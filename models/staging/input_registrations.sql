{{ config(materialized='view') }}

select
    area_code,
    lsoa_code,
    patients
from {{ ref('read_registrations') }}
where finding is null
