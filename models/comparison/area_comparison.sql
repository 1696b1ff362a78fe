-- A larger area sums only the base areas that have both an estimate and a register. A base area with one
-- side missing shows the other. There is no gap to a register that counts something else, and no total
-- of a small part of an area. A register with no model has rows only for base areas, for `case_finding`.
with members as (
    select
        base.condition,
        base.has_model,
        base.population,
        base.cases,
        base.register,
        base.list_size,
        base.expected_cases,
        base.is_compared,
        base.is_withheld,
        base.homes_coverage,
        implausible.register_doubt,
        unusual.unusual_list,
        parents.area_level,
        parents.area_code,
        if(base.is_compared or parents.area_level = study.base_level, parents.fraction, null) as fraction
    from {{ ref('base_comparison') }} as base
    left join {{ ref('implausible_registers') }} as implausible using (condition, area_code)
    left join {{ ref('unusual_lists') }} as unusual using (area_code)
    inner join {{ ref('base_area_parents') }} as parents on base.area_code = parents.base_area_code
    inner join {{ ref('study') }} as study on base.has_model or parents.area_level = study.base_level
),

sums as (
    select
        condition,
        has_model,
        area_level,
        area_code,
        sum(fraction * population) as people,
        sum(fraction * register) as register,
        sum(fraction * list_size) as list_size,
        sum(fraction * cases) / sum(fraction * population) as model_prevalence,
        sum(fraction * expected_cases) as expected_cases,
        sum(fraction * population * homes_coverage) / sum(fraction * population) as homes_coverage,
        count(*) filter (where is_compared) as areas_compared,
        count(*) filter (where not is_compared) as areas_left_out,
        bool_or(is_withheld) as is_withheld,
        count(register) > 0 as has_register,
        count(cases) > 0 as has_estimate,
        case
            when count(*) = 1 then any_value(register_doubt)
            when sum(fraction * list_size) filter (where register_doubt is not null) > 0.1 * sum(fraction * list_size)
                then 'Over a tenth of its list is in areas whose registers are implausible.'
        end as register_doubt,
        case
            when count(*) = 1 then any_value(unusual_list)
            when sum(fraction * list_size) filter (where unusual_list is not null) > 0.5 * sum(fraction * list_size)
                then 'Most of its people are on unusual lists.'
        end as unusual_list
    from members
    group by all
),

totals as (
    select
        sums.* exclude (register, list_size, model_prevalence, expected_cases),
        sums.areas_compared > 0 and {{ is_small_part('sums.people', 'coverage.everyone') }} as is_small_part,
        {{ for_each('if(is_small_part, null, sums.#) as #', ['register', 'list_size', 'model_prevalence']) }}
        if(is_small_part, null, sums.expected_cases) as expected_cases
    from sums
    left join {{ ref('area_coverage') }} as coverage using (condition, area_level, area_code)
),

periods as (
    select distinct
        condition,
        period
    from {{ ref('stg_registers') }}
    where is_latest
)

select
    totals.condition,
    totals.has_model,
    totals.area_level,
    totals.area_code,
    areas.area_name,
    totals.register,
    totals.list_size,
    totals.model_prevalence,
    totals.expected_cases,
    totals.areas_compared,
    totals.areas_left_out,
    totals.unusual_list,
    periods.period,
    areas.is_synthetic,
    totals.register / totals.list_size as qof_prevalence,
    totals.expected_cases / totals.list_size as expected_prevalence,
    if(doubts.is_ratio_implausible, null, totals.expected_cases - totals.register) as gap,
    totals.register / nullif(totals.expected_cases, 0) as detection_ratio,
    case
        when totals.is_small_part then 'too_little_covered'
        when totals.areas_compared > 0 then if(doubts.is_of_others, 'not_comparable', 'compared')
        when totals.is_withheld then 'withheld'
        when totals.has_register then 'no_estimate'
        when totals.has_estimate then 'no_register'
        else 'no_estimate_or_register'
    end as status,
    nullif(concat_ws(
        ' ',
        doubts.register_doubt,
        if(totals.is_small_part, 'Under half of its people have an estimate and a register.', totals.register_doubt)
    ), '') as register_doubt,
    coalesce(
        coalesce(doubts.register_doubt, totals.register_doubt, totals.unusual_list) is not null
        or totals.is_small_part or estimates.is_small_population or estimates.is_model_imprecise
        or (not totals.has_model and totals.people < study.small_population)
        or round(coalesce(totals.homes_coverage, 1) * if(totals.has_model, estimates.population_coverage, 1), 12)
        < study.low_coverage,
        false
    ) as is_doubtful,
    areas.is_apportioned,
    {{ area_key('totals.area_level', 'totals.area_code') }} as area_key
from totals
inner join {{ ref('area_tree') }} as areas using (area_level, area_code)
left join {{ ref('area_estimates') }} as estimates using (condition, area_level, area_code)
left join {{ ref('condition_doubts') }} as doubts using (condition)
left join periods using (condition)
cross join {{ ref('study') }} as study
