with bands as (
    select
        burden.condition,
        burden.area_level,
        burden.area_code,
        burden.level,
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
        level,
        {{ standardised_rate('yld') }} as yld_rate,
        {{ standardised_rate('daly') }} as daly_rate,
        1e10 * sum(pow(standard_weight / nullif(people, 0), 2) * yll_variance) as yll_rate_variance,
        {{ for_each('sum(#) as #', ['cases', 'yld', 'yll', 'daly', 'deaths', 'yll_variance']) }}
        sum(people) as population
    from bands
    group by condition, area_level, area_code, level
),

-- A level's rate differs from the nation's only by the other things that the model knows of its base areas. Within one
-- base area those are the same at every level. Deaths are the area's own.
models as (
    select
        cells.condition,
        bool_or(list_contains(cells.factors, study.deprivation_factor)) as has_deprivation,
        bool_or(list_distinct(cells.factors || [study.deprivation_factor]) != [study.deprivation_factor])
        or any_value(methods.unraked) = 'multilevel' as has_more,
        (select count(*) = 1 from {{ ref('base_areas') }}) as is_one_area
    from {{ ref('risk_cells') }} as cells
    inner join {{ ref('condition_methods') }} as methods using (condition)
    cross join {{ ref('study') }} as study
    group by all
),

judged as (
    select
        totals.*,
        weights.has_deaths,
        totals.level is null or models.has_deprivation as is_split,
        case
            when study.deprivation_factor is null then null
            when not models.has_deprivation then 'The model has no deprivation, so it cannot tell the levels apart.'
            when totals.area_level = 'country' or models.is_one_area then null
            when totals.area_level = study.base_level or not models.has_more
                then 'Its gradient would only repeat the model''s, since nothing local goes into it.'
        end as gradient_note
    from totals
    inner join models using (condition)
    inner join {{ ref('burden_conditions') }} as weights using (condition)
    cross join {{ ref('study') }} as study
)

select
    * exclude (is_split, has_deaths, cases, yld, daly, yld_rate, daly_rate),
    {{ for_each('if(is_split, #, null) as #', ['cases', 'yld', 'daly']) }}
    if(level is null or gradient_note is null, yld_rate, null) as yld_rate,
    if(is_split and (level is null or gradient_note is null or has_deaths), daly_rate, null) as daly_rate
from judged
