select
    base.condition,
    study.base_level as area_level,
    base.area_code,
    base_areas.area_name,
    base.exclusion as reason,
    study.is_synthetic,
    if(study.has_head_counts and base.exclusion not in ('no_age_sex_counts', 'withheld'), base.population, null)
        as population,
    case base.exclusion
        when 'no_age_sex_counts' then 'Its age-sex counts are missing or partly unknown.'
        when 'no_people_of_these_ages' then 'It has nobody of the ages and sexes that the model covers.'
        when 'no_lsoa_rows' then 'It has no LSOA rows in the registrations, so its risk factors are unknown.'
        when 'withheld' then 'Its cases of some condition are too few to show, so it has no estimate of any.'
        else 'It has no data for: ' || array_to_string(base.missing_factors, ', ') || '.'
    end as explanation,
    {{ area_key('study.base_level', 'base.area_code') }} as area_key
from {{ ref('base_estimates') }} as base
inner join {{ ref('base_areas') }} as base_areas on base.area_code = base_areas.area_code
cross join {{ ref('study') }} as study
where base.exclusion is not null
union all by name
select
    coverage.condition,
    area_level,
    area_code,
    areas.area_name,
    areas.area_key,
    areas.is_synthetic,
    'too_little_covered' as reason,
    'The areas with an estimate hold under half of its people, so their total is not its own.'
    || if(areas.placement = 'all', ' If they are all of it, set areas.are_complete.', '') as explanation
from {{ ref('area_coverage') }} as coverage
inner join {{ ref('area_tree') }} as areas using (area_level, area_code)
where coverage.condition is not null and coverage.is_partial and coverage.estimated > 0
order by condition, area_code, area_level
