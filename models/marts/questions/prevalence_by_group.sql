select
    condition,
    areas.area_key,
    area_level,
    area_code,
    areas.area_name,
    groups.name as factor,
    groups.level,
    groups.position,
    groups.share as population_share,
    groups.prevalence,
    groups.standardised_prevalence,
    groups.gradient_note as note,
    areas.is_apportioned,
    areas.is_synthetic,
    {%- for limit, side in [('lower_95', -1), ('upper_95', 1)] %}
        {{ limit_by_log_odds('groups.prevalence', 'groups.crude_variance', side) }} as {{ limit }},
        {{ limit_by_log_odds('groups.standardised_prevalence', 'groups.standard_variance', side) }}
            as standardised_{{ limit }},
    {%- endfor %}
    if(study.has_head_counts, groups.people, null) as population,
    if(study.has_head_counts, groups.cases, null) as cases
from {{ ref('group_estimates') }} as groups
inner join {{ ref('area_tree') }} as areas using (area_level, area_code)
cross join {{ ref('study') }} as study
where groups.is_asked
order by condition, factor, area_level, area_code, groups.position
