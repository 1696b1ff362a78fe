-- Where the regions' direct estimates are withheld, so is all that would give them back.
with breakdowns as (
    select distinct
        condition,
        breakdown as area_level
    from {{ ref('shown_prevalence') }}
),

regions as (
    select
        regions.*,
        breakdowns.condition is not null as is_shown
    from {{ ref('region_effects') }} as regions
    left join breakdowns using (condition, area_level)
)

select
    regions.condition,
    regions.area_level,
    regions.area_code,
    regions.synthetic_prevalence,
    regions.effect,
    regions.prevalence,
    regions.is_covered,
    study.is_synthetic,
    {%- for figure in ['direct_prevalence', 'direct_standard_error', 'variance', 'direct_weight', 'standard_error'] %}
        if(regions.is_shown, regions.{{ figure }}, null) as {{ figure }},
    {%- endfor %}
    {{ is_apportioned('regions.area_level') }} as is_apportioned,
    {{ area_key('regions.area_level', 'regions.area_code') }} as area_key
from regions
cross join {{ ref('study') }} as study
order by regions.condition, regions.area_code
