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
    {%- for limit, side in [('lower_95', -1), ('upper_95', 1)] %}
        {{ limit_by_log_odds('grouped.prevalence', 'grouped.crude_variance', side) }} as {{ limit }},
        {{ limit_by_log_odds('grouped.standardised_prevalence', 'grouped.standard_variance', side) }}
            as standardised_{{ limit }},
    {%- endfor %}
    if(study.has_head_counts, grouped.people, null) as population,
    if(study.has_head_counts, grouped.cases, null) as cases
from {{ ref('group_estimates') }} as grouped
inner join {{ ref('area_tree') }} as areas using (area_level, area_code)
cross join {{ ref('study') }} as study
where grouped.is_asked
order by grouped.condition, factor, area_level, area_code, grouped.position
