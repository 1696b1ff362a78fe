-- The levels of the survey's region factor are the codes of the area level of the same name.
with direct as (
    select
        direct.*,
        if(direct.breakdown = 'all', 'country', direct.breakdown) as area_level,
        if(direct.breakdown = 'all', study.country_code, direct.level) as area_code
    from {{ ref('shown_prevalence') }} as direct
    inner join {{ ref('study') }} as study on direct.breakdown in ('all', study.survey_region)
)

select
    estimates.condition,
    estimates.area_level,
    estimates.area_code,
    estimates.area_name,
    estimates.prevalence as model_prevalence,
    direct.prevalence as direct_prevalence,
    direct.lower_95 as direct_lower_95,
    direct.upper_95 as direct_upper_95,
    direct.respondents,
    estimates.is_synthetic,
    estimates.prevalence - direct.prevalence as difference,
    estimates.prevalence between direct.lower_95 and direct.upper_95 as is_within_limits,
    estimates.is_apportioned,
    {{ area_key('estimates.area_level', 'estimates.area_code') }} as area_key
from {{ ref('area_estimates') }} as estimates
inner join direct using (condition, area_level, area_code)
order by estimates.condition, estimates.area_level, estimates.area_code
