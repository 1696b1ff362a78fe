-- A larger area sums only the base areas that have both an estimate and a register. A base area with one
-- side missing shows the other.
with members as (
    select
        base.condition,
        base.population,
        base.cases,
        base.register,
        base.list_size,
        base.expected_cases,
        base.is_compared,
        base.is_withheld,
        parents.area_level,
        parents.area_code,
        if(base.is_compared or parents.area_level = study.base_level, parents.fraction, null) as fraction
    from {{ ref('base_comparison') }} as base
    inner join {{ ref('base_area_parents') }} as parents on base.area_code = parents.base_area_code
    cross join {{ ref('study') }} as study
),

totals as (
    select
        condition,
        area_level,
        area_code,
        sum(fraction * register) as register,
        sum(fraction * list_size) as list_size,
        sum(fraction * cases) / sum(fraction * population) as model_prevalence,
        sum(fraction * expected_cases) as expected_cases,
        count(*) filter (where is_compared) as areas_compared,
        count(*) filter (where not is_compared) as areas_left_out,
        bool_or(is_withheld) as is_withheld,
        count(register) > 0 as has_register,
        count(cases) > 0 as has_estimate
    from members
    group by all
)

select
    totals.condition,
    totals.area_level,
    totals.area_code,
    areas.area_name,
    totals.register,
    totals.list_size,
    totals.model_prevalence,
    totals.expected_cases,
    totals.areas_compared,
    totals.areas_left_out,
    areas.is_synthetic,
    totals.register / totals.list_size as qof_prevalence,
    totals.expected_cases / totals.list_size as expected_prevalence,
    totals.expected_cases - totals.register as gap,
    totals.register / nullif(totals.expected_cases, 0) as detection_ratio,
    case
        when totals.areas_compared > 0 then 'compared'
        when totals.is_withheld then 'withheld'
        when totals.has_register then 'no_estimate'
        when totals.has_estimate then 'no_register'
        else 'no_estimate_or_register'
    end as status,
    areas.placement = 'apportioned' as is_apportioned,
    {{ area_key('totals.area_level', 'totals.area_code') }} as area_key
from totals
inner join {{ ref('areas') }} as areas using (area_level, area_code)
order by totals.condition, totals.area_level, totals.area_code
