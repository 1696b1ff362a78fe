-- A model's error differs from level to level, and is known only for the area. A proxy's is the same at every level,
-- but a level holds only some of the area's places, so less of the assumed difference between them averages out.
with levels_of_proxies as (
    select
        condition,
        area_level,
        area_code,
        burden.level,
        totals.t_quantile,
        burden.cases / burden.population as prevalence,
        greatest(pow(totals.slope, 2) / totals.slope_squares * burden.cases / totals.cases, 1) as places,
        sqrt(
            coalesce(totals.model_variance / pow(totals.cases, 2), 0)
            + pow(totals.slope / totals.cases, 2) * {{ averaged('pow(study.area_sd, 2)', 'places') }}
        ) * prevalence as standard_error
    from {{ ref('standardised_burden') }} as burden
    inner join {{ ref('condition_methods') }} as methods using (condition)
    inner join {{ ref('area_totals') }} as totals using (condition, area_level, area_code)
    cross join {{ ref('study') }} as study
    where methods.unraked = 'proxy' and totals.period_id = 0 and burden.cases > 0
),

ratios as (
    select
        *,
        {{ logit_limit('prevalence', 'standard_error', '-t_quantile') }} / prevalence as lower_95,
        {{ logit_limit('prevalence', 'standard_error', 't_quantile') }} / prevalence as upper_95
    from levels_of_proxies
)

select
    burden.condition,
    burden.area_level,
    burden.area_code,
    burden.level,
    burden.population,
    burden.cases,
    burden.yld,
    burden.yll,
    burden.daly,
    burden.yld_rate,
    burden.daly_rate,
    burden.gradient_note,
    study.is_synthetic,
    1 + abs(levels.position - most.position) as deprivation_order,
    {{ is_apportioned('burden.area_level') }} as is_apportioned,
    {{ burden_limits('burden', '_rate', 'ratios.#', 'weights.has_no_deaths') }}
    {{ area_key('burden.area_level', 'burden.area_code') }} as area_key
from {{ ref('standardised_burden') }} as burden
inner join {{ ref('burden_conditions') }} as weights using (condition)
semi join {{ ref('area_estimates') }} using (condition, area_level, area_code)
left join ratios using (condition, area_level, area_code, level)
cross join {{ ref('study') }} as study
inner join {{ ref('study_levels') }} as levels
    on study.deprivation_factor = levels.factor and burden.level = levels.level
inner join {{ ref('study_levels') }} as most
    on study.deprivation_factor = most.factor and study.most_deprived = most.level
order by burden.condition, burden.area_level, burden.area_code, deprivation_order
