select
    targets.condition,
    study.base_level as area_level,
    targets.area_code,
    base_areas.area_name,
    targets.exclusion as reason,
    study.is_synthetic,
    if(study.has_head_counts and targets.exclusion != 'no_age_sex_counts', targets.population, null) as population,
    case targets.exclusion
        when 'no_age_sex_counts' then 'It is not in the age-sex counts.'
        when 'no_people_of_these_ages' then 'It has nobody of the ages and sexes that the model covers.'
        when 'no_lsoa_rows' then 'It has no LSOA rows in the registrations, so its risk factors are unknown.'
        else 'It has no data for: ' || array_to_string(targets.missing_factors, ', ') || '.'
    end as explanation
from {{ ref('targets') }} as targets
inner join {{ ref('base_areas') }} as base_areas on targets.area_code = base_areas.area_code
cross join {{ ref('study') }} as study
where targets.exclusion is not null
order by targets.condition, targets.area_code
