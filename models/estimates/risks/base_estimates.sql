-- Every condition and base area; cases are null where the area is excluded, and so is a population too small to show.
-- A withheld area has no population at all, or a coverage would give it back.
with cases as (
    select
        condition,
        area_code,
        bool_and(is_raked) as is_raked,
        sum(people * independent_risk) as independent_cases,
        sum(people * unshifted_risk) as unshifted_cases,
        sum(cases) as cases,
        sum(register_cases) as register_cases
    from {{ ref('stratum_estimates') }}
    group by all
),

shifts as (
    select
        {%- for kind in ['region', 'missed', 'benchmark'] %}
            -- Anything smaller is left over from solving for the shift.
            if(max(abs({{ kind }}_shift)) > 1e-9, max(abs({{ kind }}_shift)), 0) as {{ kind }}_shift,
        {%- endfor %}
        target_id
    from {{ ref('shifted_risks') }}
    group by target_id
)

select
    targets.target_id,
    targets.model_id,
    targets.condition,
    targets.area_code,
    targets.lsoa_coverage,
    targets.missing_factors,
    targets.unsurveyed_share,
    targets.is_extrapolated,
    cases.is_raked,
    cases.independent_cases,
    cases.unshifted_cases,
    cases.cases,
    cases.register_cases,
    shifts.region_shift,
    shifts.missed_shift,
    shifts.benchmark_shift,
    bool_or(targets.exclusion is null and targets.population > 0 and cases.cases is null)
        over (partition by targets.area_code) as is_withheld,
    case
        when targets.population = 0 and coalesce(targets.exclusion, '') != 'no_age_sex_counts'
            then 'no_people_of_these_ages'
        when is_withheld then 'withheld'
        else targets.exclusion
    end as exclusion,
    if(is_withheld or (cases.cases is null and targets.population < study.withhold_below), null, targets.population)
        as population
from {{ ref('targets') }} as targets
left join cases using (condition, area_code)
left join shifts on targets.target_id = shifts.target_id and cases.cases is not null
cross join {{ ref('study') }} as study
