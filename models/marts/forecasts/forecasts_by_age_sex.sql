-- As for the estimates, a study that withholds small counts shows rates alone here.
with parts as not materialized (
    select
        model_id,
        period_id,
        stratum_id,
        area_code,
        people,
        people * risk as cases
    from {{ ref('stratum_periods') }}
    where period_id > 0
),

-- Finished before the sort starts, or the two together outgrow the memory limit.
totals as materialized (
    {{ rolled_up('parts', ['model_id', 'period_id', 'stratum_id'], ['people', 'cases']) }}
)

select
    methods.condition,
    periods.scenario,
    periods.year,
    totals.area_level,
    totals.area_code,
    strata.sex,
    strata.age_band,
    study.is_synthetic,
    estimates.strata_note as note,
    if(study.withhold_below = 0, totals.people, null) as population,
    if(study.withhold_below = 0 and not estimates.lacks_age, totals.cases, null) as cases,
    if(estimates.lacks_age, null, totals.cases / totals.people) as prevalence,
    {{ is_apportioned('totals.area_level') }} as is_apportioned,
    {{ area_key('totals.area_level', 'totals.area_code') }} as area_key
from totals
inner join {{ ref('condition_methods') }} as methods on totals.model_id = methods.model_id
inner join {{ ref('area_estimates') }} as estimates using (condition, area_level, area_code)
inner join {{ ref('forecast_periods') }} as periods on totals.period_id = periods.period_id
inner join {{ ref('study_strata') }} as strata on totals.stratum_id = strata.stratum_id
cross join {{ ref('study') }} as study
where totals.people > 0
order by methods.condition, totals.period_id, totals.area_level, totals.area_code, totals.stratum_id
