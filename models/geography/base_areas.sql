{{ config(post_hook="{{ stamp_by_content() }}") }}

-- Every area that a current file names, so that none can go missing unnoticed. Registrations are often
-- older than the lists, and an area found only there has closed. A row for the country or for a parent is a total.
with codes as (
    select area_code from {{ ref('input_population') }}
    union distinct
    select zone_code from {{ ref('input_amounts') }}
    where factor in ('sex', 'age_band')
    union distinct
    select base_area_code from {{ ref('input_hierarchy') }}
    union distinct
    select area_code from {{ ref('input_registers') }}
    where is_latest
),

totals as (
    select country_code as area_code from {{ ref('study') }}
    union distinct
    select code from {{ ref('input_hierarchy') }}
    except
    select base_area_code from {{ ref('input_hierarchy') }}
)

select
    codes.area_code,
    coalesce(hierarchy.name, codes.area_code) as area_name
from codes
anti join totals on codes.area_code = totals.area_code
cross join {{ ref('study') }} as study
left join {{ ref('input_hierarchy') }} as hierarchy
    on codes.area_code = hierarchy.base_area_code and study.base_level = hierarchy.area_level
where not {{ is_named_total('codes.area_code') }}
