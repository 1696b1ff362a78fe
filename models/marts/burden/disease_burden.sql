with ratios as (
    select
        burden.condition,
        burden.area_level,
        burden.area_code,
        any_value(burden.yld_rate) filter (where burden.level = study.most_deprived)
        / nullif(any_value(burden.yld_rate) filter (where burden.level = study.least_deprived), 0) as yld_ratio,
        any_value(burden.daly_rate) filter (where burden.level = study.most_deprived)
        / nullif(any_value(burden.daly_rate) filter (where burden.level = study.least_deprived), 0) as daly_ratio,
        any_value(burden.gradient_note) as gradient_note
    from {{ ref('standardised_burden') }} as burden
    cross join {{ ref('study') }} as study
    group by all
)

select
    burden.condition,
    burden.area_level,
    burden.area_code,
    burden.population,
    burden.cases,
    burden.yld,
    burden.yll,
    burden.daly,
    burden.yld_rate,
    burden.daly_rate,
    ratios.gradient_note,
    estimates.area_name,
    ratios.yld_ratio as yld_deprivation_ratio,
    ratios.daly_ratio as daly_deprivation_ratio,
    weights.disability_weight,
    weights.adjustment,
    weights.rating,
    weights.share_ill_now,
    weights.is_ever_diagnosed,
    estimates.method,
    estimates.is_synthetic,
    estimates.is_apportioned,
    estimates.is_covariance_rebuilt,
    limits.area_error_source,
    {%- for suffix in ['', '_rate'] %}
        {{ burden_limits('burden', suffix, 'limits.# / limits.prevalence', 'weights.has_no_deaths') }}
    {%- endfor %}
    {{ area_key('burden.area_level', 'burden.area_code') }} as area_key
from {{ ref('standardised_burden') }} as burden
inner join {{ ref('area_estimates') }} as estimates using (condition, area_level, area_code)
inner join {{ ref('area_limits') }} as limits using (condition, area_level, area_code)
inner join ratios using (condition, area_level, area_code)
inner join {{ ref('burden_conditions') }} as weights using (condition)
where burden.level is null and limits.period_id = 0
order by burden.condition, burden.area_level, burden.area_code
