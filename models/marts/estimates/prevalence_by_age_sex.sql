-- A study that withholds small counts shows rates alone here, since a hidden cell is its total less the rest.
select
    totals.condition,
    totals.area_level,
    totals.area_code,
    strata.sex,
    strata.age_band,
    study.is_synthetic,
    estimates.strata_note as note,
    if(study.has_head_counts and study.withhold_below = 0, totals.people, null) as population,
    if(study.withhold_below = 0, totals.people, null) / sum(totals.people) over (
        partition by totals.condition, totals.area_level, totals.area_code
    ) as population_share,
    if(study.has_head_counts and study.withhold_below = 0 and not estimates.lacks_age, totals.cases, null) as cases,
    if(estimates.lacks_age, null, totals.cases / totals.people) as prevalence,
    if(estimates.lacks_age, null, totals.independent_cases / totals.people) as unadjusted_prevalence,
    {{ is_apportioned('totals.area_level') }} as is_apportioned,
    {{ area_key('totals.area_level', 'totals.area_code') }} as area_key
from {{ ref('stratum_totals') }} as totals
inner join {{ ref('area_estimates') }} as estimates using (condition, area_level, area_code)
inner join {{ ref('study_strata') }} as strata on totals.stratum_id = strata.stratum_id
cross join {{ ref('study') }} as study
order by totals.condition, totals.area_level, totals.area_code, totals.stratum_id
