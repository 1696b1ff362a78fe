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
        breakdowns.condition is not null as is_shown,
        -- Its prevalence is from its areas, unless its respondents stand in for them.
        coverage.is_partial and (regions.is_covered or regions.direct_prevalence is null) as is_of_a_part
    from {{ ref('region_effects') }} as regions
    left join {{ ref('area_coverage') }} as coverage using (condition, area_level, area_code)
    left join breakdowns using (condition, area_level)
)

select
    regions.condition,
    regions.area_level,
    regions.area_code,
    regions.effect,
    regions.is_covered,
    study.is_synthetic,
    if(regions.is_of_a_part, null, regions.synthetic_prevalence) as synthetic_prevalence,
    if(regions.is_of_a_part, null, regions.prevalence) as prevalence,
    {%- for figure in ['direct_prevalence', 'direct_standard_error', 'variance', 'direct_weight', 'standard_error'] %}
        if(regions.is_shown, regions.{{ figure }}, null) as {{ figure }},
    {%- endfor %}
    {{ is_apportioned('regions.area_level') }} as is_apportioned,
    {{ area_key('regions.area_level', 'regions.area_code') }} as area_key
from regions
cross join {{ ref('study') }} as study
order by regions.condition, regions.area_code
