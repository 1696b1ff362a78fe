select
    base_areas.area_code,
    base_areas.area_code in (select counts.area_code from {{ ref('age_sex_counts') }} as counts) as has_counts,
    base_areas.area_code in (select homes.area_code from {{ ref('patient_homes') }} as homes) as has_homes
from {{ ref('base_areas') }} as base_areas
