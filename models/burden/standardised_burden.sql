with bands as (
    select
        burden.condition,
        burden.area_level,
        burden.area_code,
        burden.group_id,
        weights.age_band,
        weights.standard_weight,
        sum(burden.people) as people,
        sum(burden.cases) as cases,
        sum(burden.yld) as yld,
        sum(burden.yll) as yll,
        sum(burden.deaths) as deaths,
        sum(burden.yll_variance) as yll_variance,
        sum(burden.yld + burden.yll) as daly
    from {{ ref('stratum_burden') }} as burden
    inner join {{ ref('study_strata') }} as strata on burden.stratum_id = strata.stratum_id
    inner join {{ ref('standard_weights') }} as weights
        on burden.condition = weights.condition and strata.age_band = weights.age_band
    group by all
),

totals as (
    select
        condition,
        area_level,
        area_code,
        group_id,
        {{ standardised_rate('yld') }} as yld_rate,
        {{ standardised_rate('daly') }} as daly_rate,
        1e10 * sum(pow(standard_weight / nullif(people, 0), 2) * yll_variance) as yll_rate_variance,
        {{ for_each('sum(#) as #', ['cases', 'yld', 'yll', 'daly', 'deaths', 'yll_variance']) }}
        sum(people) as population
    from bands
    group by condition, area_level, area_code, group_id
),

-- A group's rate of disability is given only where something local goes into it. Deaths are the area's own.
judged as (
    select
        totals.*,
        variants.level,
        variants.position,
        grouped.gradient_note,
        weights.has_deaths,
        grouped.standardised_lower_95 / grouped.standardised_prevalence as lower_95_ratio,
        grouped.standardised_upper_95 / grouped.standardised_prevalence as upper_95_ratio,
        totals.group_id = 0 or variants.is_told_apart as is_split
    from totals
    left join {{ ref('group_estimates') }} as grouped using (condition, area_level, area_code, group_id)
    left join {{ ref('variant_models') }} as variants
        on totals.condition = variants.condition and totals.group_id = variants.variant_id
    inner join {{ ref('burden_conditions') }} as weights on totals.condition = weights.condition
    -- Deaths may be at a level where nobody is counted.
    where totals.group_id = 0 or grouped.is_shown or totals.population = 0
)

select
    * exclude (is_split, has_deaths, cases, yld, daly, yld_rate, daly_rate),
    {{ for_each('if(is_split, #, null) as #', ['cases', 'yld', 'daly']) }}
    if(gradient_note is null, yld_rate, null) as yld_rate,
    if(is_split and (gradient_note is null or has_deaths), daly_rate, null) as daly_rate
from judged
