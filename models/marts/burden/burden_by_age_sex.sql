-- A study that withholds small counts has no rows here, since a hidden cell is its total less the rest.
select
    burden.condition,
    burden.area_level,
    burden.area_code,
    strata.sex,
    strata.age_band,
    burden.people as population,
    burden.yll,
    study.is_synthetic,
    estimates.strata_note as note,
    if(estimates.lacks_age, null, burden.cases) as cases,
    if(estimates.lacks_age, null, burden.yld) as yld,
    if(estimates.lacks_age, null, burden.yld + burden.yll) as daly,
    {{ is_apportioned('burden.area_level') }} as is_apportioned,
    {{ area_key('burden.area_level', 'burden.area_code') }} as area_key
from {{ ref('stratum_burden') }} as burden
inner join {{ ref('area_estimates') }} as estimates using (condition, area_level, area_code)
inner join {{ ref('study_strata') }} as strata using (stratum_id)
cross join {{ ref('study') }} as study
where burden.group_id = 0 and study.withhold_below = 0
order by burden.condition, burden.area_level, burden.area_code, burden.stratum_id
