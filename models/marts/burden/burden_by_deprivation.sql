select
    burden.condition,
    burden.area_level,
    burden.area_code,
    estimates.area_name,
    burden.level,
    burden.population,
    burden.cases,
    burden.yld,
    burden.yll,
    burden.daly,
    burden.yld_rate,
    burden.daly_rate,
    burden.gradient_note,
    estimates.is_synthetic,
    estimates.is_apportioned,
    {{ burden_limits('burden', '_rate', 'burden.#_ratio', 'weights.has_no_deaths') }}
    estimates.area_key,
    1 + abs(burden.position - most.position) as deprivation_order
from {{ ref('standardised_burden') }} as burden
inner join {{ ref('burden_conditions') }} as weights using (condition)
inner join {{ ref('area_estimates') }} as estimates using (condition, area_level, area_code)
cross join {{ ref('study') }} as study
inner join {{ ref('study_variants') }} as most
    on most.kind = 'group' and study.deprivation_factor = most.name and study.most_deprived = most.level
where burden.level is not null
order by burden.condition, burden.area_level, burden.area_code, deprivation_order
