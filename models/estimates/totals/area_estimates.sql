-- An area is the sum of the base areas in it that have an estimate. Its method names the shifts that moved any.
{%- set people_who = {
    'raked': 'is_raked',
    'unraked': 'not is_raked',
    'covered': 'lsoa_coverage',
    'unsurveyed': 'unsurveyed_share',
    'extrapolated': 'is_extrapolated',
    'region_shifted': 'region_shift > 0',
    'missed_shifted': 'missed_shift > 0',
    'benchmarked': 'benchmark_shift > 0',
} %}
with parts as not materialized (
    select
        model_id,
        area_code,
        independent_cases,
        {%- for name, share in people_who.items() %}
            if(cases is null, null, population * ({{ share }})::double) as {{ name }},
        {%- endfor %}
        population as everyone
    from {{ ref('base_estimates') }}
),

counts as (
    {{ rolled_up('parts', ['model_id'], ['everyone', 'independent_cases'] + people_who | list) }}
),

standardised as (
    select
        totals.condition,
        totals.area_level,
        totals.area_code,
        {{ standardised_prevalence('totals', 'weights') }} as prevalence
    from {{ ref('stratum_totals') }} as totals
    inner join {{ ref('study_strata') }} using (stratum_id)
    inner join {{ ref('standard_weights') }} as weights using (condition, age_band)
    group by all
),

-- Rates give every stratum a term, even if they are the same at all ages or for both sexes.
unvaried as (
    {%- for factor, other in [('age_band', 'sex'), ('sex', 'age_band')] %}
        select
            rates.condition,
            '{{ factor }}' as factor
        from {{ ref('stratum_rates') }} as rates
        inner join {{ ref('study_strata') }} as strata using (stratum_id)
        group by rates.condition
        having count(distinct row(strata.{{ other }}, rates.rate)) = count(distinct strata.{{ other }})
        {{ 'union all' if not loop.last }}
    {%- endfor %}
),

-- A collapsed factor stands for the one that it collapses.
model_factors as (
    select distinct
        terms.condition,
        coalesce(study.settings ->> format('/factors/{}/collapses', parts.factor), parts.factor) as factor
    from {{ ref('risk_coefficients') }} as terms
    cross join unnest(string_split(terms.term, ':')) as parts (factor)
    cross join {{ ref('study') }} as study
    anti join unvaried
        on terms.condition = unvaried.condition and parts.factor = unvaried.factor and terms.term = 'sex:age_band'
),

-- A model tells ages or sexes apart if it has a term for them, and that makes a difference.
{%- for factor, other in [('age_band', 'sex'), ('sex', 'age_band')] %}
    {{ factor }}_groups as (
        select
            totals.condition,
            count(*) as size,
            max(totals.independent_cases / totals.people) - min(totals.independent_cases / totals.people) as spread
        from {{ ref('stratum_totals') }} as totals
        inner join {{ ref('study_strata') }} as strata using (stratum_id)
        inner join {{ ref('study') }} as study on totals.area_level = study.base_level
        group by totals.condition, totals.area_code, strata.{{ other }}
        having size > 1
    ),

    without_{{ factor }} as (
        select condition
        from {{ factor }}_groups
        group by condition
        having max(spread) < 1e-9 or condition not in (
            select own.condition from model_factors as own
            where own.factor = '{{ factor }}'
        )
    ),
{%- endfor %}

rates as (
    select
        *,  -- noqa: RF02
        totals.cases / totals.people as prevalence,
        least(counts.covered / totals.people, 1) as lsoa_coverage,
        least(totals.people / counts.everyone, 1) as population_coverage
    from {{ ref('area_totals') }} as totals
    inner join counts using (model_id, area_level, area_code)
    where totals.period_id = 0
)

select
    rates.condition,
    rates.area_level,
    rates.area_code,
    areas.area_name,
    if(study.has_head_counts, rates.people, null) as population,
    if(study.has_head_counts, rates.cases, null) as cases,
    rates.prevalence,
    standardised.prevalence as standardised_prevalence,
    rates.independent_cases / rates.people as unadjusted_prevalence,
    concat(
        case when rates.unraked = 0 then 'raked' when rates.raked > 0 then 'partly raked' else methods.unraked end,
        if(rates.region_shifted > 0, ', area effects', ''),
        if(rates.missed_shifted > 0, ', false negatives', ''),
        if(rates.benchmarked > 0, ', benchmarked', '')
    ) as method,  -- noqa: RF04
    methods.asks_for_raking and rates.unraked > 0 as is_raking_fallback,
    bootstrap.standard_error as bootstrap_standard_error,
    bootstrap.lower_95 as bootstrap_lower_95,
    bootstrap.upper_95 as bootstrap_upper_95,
    if(
        bootstrap.standard_error >= 0, greatest(rates.prevalence - {{ z_95() }} * bootstrap.standard_error, 0), null
    ) as bootstrap_normal_lower_95,
    if(
        bootstrap.standard_error >= 0, least(rates.prevalence + {{ z_95() }} * bootstrap.standard_error, 1), null
    ) as bootstrap_normal_upper_95,
    abs(bootstrap.standard_error * rates.people / sqrt(rates.coefficient_variance) - 1) > study.intervals_disagree
        as do_intervals_disagree,
    rates.lsoa_coverage,
    rates.population_coverage,
    -- Rounded, or an area with exactly the limit would be flagged by the order of a sum.
    round(least(rates.lsoa_coverage * rates.population_coverage, rates.people / coverage.everyone), 12)
    < study.low_coverage as is_low_coverage,
    if(study.has_head_counts, rates.people < study.small_population, null) as is_small_population,
    sqrt(rates.model_variance) / rates.cases > study.imprecise as is_model_imprecise,
    areas.is_apportioned,
    study.is_synthetic,
    methods.is_published and rates.model_variance is not null as is_covariance_rebuilt,
    round(rates.unsurveyed / rates.people, 12) > 0.5 as is_unsurveyed,
    round(rates.extrapolated / rates.people, 12) > 0.5 as is_extrapolated,
    without_age_band.condition is not null as lacks_age,
    case
        when lacks_age then 'The model has no age, so there are no figures by age.'
        when without_sex.condition is not null
            then 'The model has no sex, so both sexes have the rate of all people of this age.'
    end as strata_note,
    {{ area_key('rates.area_level', 'rates.area_code') }} as area_key
from rates
inner join {{ ref('area_tree') }} as areas using (area_level, area_code)
inner join {{ ref('condition_methods') }} as methods using (condition)
inner join {{ ref('area_coverage') }} as coverage using (condition, area_level, area_code)
left join without_age_band using (condition)
left join without_sex using (condition)
left join standardised using (condition, area_level, area_code)
left join {{ ref('bootstrap_estimates') }} as bootstrap using (condition, area_level, area_code)
cross join {{ ref('study') }} as study
where not coverage.is_partial
