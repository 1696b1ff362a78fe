select
    grouped.condition,
    areas.area_key,
    area_level,
    area_code,
    areas.area_name,
    grouped.name as factor,
    grouped.level,
    grouped.position,
    grouped.share as population_share,
    grouped.prevalence,
    grouped.standardised_prevalence,
    grouped.gradient_note as note,
    areas.is_apportioned,
    areas.is_synthetic,
    grouped.lower_95,
    grouped.upper_95,
    grouped.standardised_lower_95,
    grouped.standardised_upper_95,
    if(study.has_head_counts, grouped.people, null) as population,
    if(study.has_head_counts, grouped.cases, null) as cases
from {{ ref('group_estimates') }} as grouped
inner join {{ ref('area_tree') }} as areas using (area_level, area_code)
cross join {{ ref('study') }} as study
where grouped.is_asked
order by grouped.condition, factor, area_level, area_code, grouped.position
