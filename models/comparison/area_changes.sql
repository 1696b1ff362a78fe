-- Earlier figures are not repeated where they could give back one that is now withheld.
with previous as (
    select * from {{ ref('previous_release') }}
),

with_withheld as (
    select distinct
        base.condition,
        parents.area_level,
        parents.area_code
    from {{ ref('base_estimates') }} as base
    inner join {{ ref('base_area_parents') }} as parents on base.area_code = parents.base_area_code
    where base.exclusion = 'withheld'
),

latest as (
    select
        estimates.*,
        comparison.register
    from {{ ref('area_estimates') }} as estimates
    left join {{ ref('area_comparison') }} as comparison using (condition, area_level, area_code)
),

paired as (
    select
        condition,
        area_level,
        area_code,
        latest.prevalence,
        latest.cases,
        latest.register,
        coalesce(latest.area_name, previous.area_name) as area_name,
        case when previous.prevalence is null then 'new' when latest.prevalence is null then 'gone' else 'kept' end
            as status,
        if(latest.prevalence is null, null, previous.prevalence) as previous_prevalence,
        if(latest.cases is null, null, previous.cases) as previous_cases,
        if(latest.register is null, null, previous.register) as previous_register
    from latest
    full join previous using (condition, area_level, area_code)
),

releases as (
    select distinct release as previous_release from previous
)

select
    paired.condition,
    paired.area_level,
    paired.area_code,
    paired.area_name,
    releases.previous_release,
    paired.status,
    paired.prevalence,
    paired.cases,
    paired.register,
    study.is_synthetic,
    if(with_withheld.area_code is null, paired.previous_prevalence, null) as previous_prevalence,
    if(with_withheld.area_code is null, paired.prevalence / paired.previous_prevalence - 1, null) as relative_change,
    if(study.withhold_below = 0, paired.previous_cases, null) as previous_cases,
    if(study.withhold_below = 0, paired.previous_register, null) as previous_register,
    paired.status = 'gone' or coalesce(greatest(
        abs(paired.prevalence / paired.previous_prevalence - 1),
        abs(paired.cases / paired.previous_cases - 1),
        abs(paired.register - paired.previous_register) / greatest(paired.previous_register, 1)
    ) > study.large_change, false) as is_large,
    {{ is_apportioned('paired.area_level') }} as is_apportioned,
    {{ area_key('paired.area_level', 'paired.area_code') }} as area_key
from paired
left join with_withheld using (condition, area_level, area_code)
cross join releases
cross join {{ ref('study') }} as study
