{{ config(materialized='table', tags='prevalence_release') }}

-- In each ICB, the three practices to visit first for each register.
select
    icbs.area_code as icb_code,
    finding.condition,
    finding.area_key,
    finding.area_name,
    round(finding.extra_at_upper_quartile)::integer as people_to_find
from {{ ref('case_finding') }} as finding
inner join {{ ref('area_membership') }} as icbs on finding.area_code = icbs.base_area_code and icbs.area_level = 'icb'
where finding.visit_order is not null
qualify row_number() over (partition by icbs.area_code, finding.condition order by finding.visit_order) <= 3
