with refusals as (
    select
        condition,
        refusal
    from {{ ref('risk_selection') }}
    where action != 'final'
),

checks as (
    select
        'respondents_are_complete' as check_name,
        condition,
        count(exclusion) as affected,
        count(*) as total,
        'eligible respondents are left out for missing values; sample_flow gives the reasons' as meaning
    from {{ ref('stg_survey') }}
    where exclusion is null or exclusion like '%missing'
    group by all
    union all
    select
        'selection_tests_are_possible' as check_name,
        condition,
        count(refusal) as affected,
        count(*) as total,
        'tests in the selection were refused; model_selection gives the reasons' as meaning
    from refusals
    group by all
    union all
    select
        'replicates_are_kept' as check_name,
        condition,
        count(*) - count(estimates) as affected,
        count(*) as total,
        'bootstrap replicates lost a level or did not converge, and were dropped' as meaning
    from {{ ref('risk_replicates') }}
    group by all
    union all
    select
        'intervals_agree' as check_name,
        condition,
        count(*) filter (where do_intervals_disagree) as affected,
        count(*) as total,
        'areas have a bootstrap standard error far from the delta-method one; trust the wider interval' as meaning
    from {{ ref('area_estimates') }}
    where do_intervals_disagree is not null
    group by all
    union all
    select
        'choices_are_clear' as check_name,
        condition,
        count(*) filter (where decision = 'to_be_decided') as affected,
        count(*) filter (where criterion = 'C.1') as total,
        'comparisons found a smaller model more precise, and kept the better fit; see model_decisions' as meaning
    from {{ ref('candidate_choice') }}
    where step is not null
    group by all
    union all
    select
        'raking_holds' as check_name,
        condition,
        count(*) filter (where not is_raked) as affected,
        count(*) as total,
        'areas are too unlike the survey to rake, and have the independent estimate; see raking_diagnostics' as meaning
    from {{ ref('base_estimates') }}
    where cases is not null and target_id in (select raked.target_id from {{ ref('raked_risks') }} as raked)
    group by all
    union all
    select
        'survey_regions_are_areas' as check_name,
        direct.condition,
        count(*) - count(estimates.area_code) as affected,
        count(*) as total,
        'survey regions have no estimate to compare with; their levels must be the areas'' codes' as meaning
    from {{ ref('shown_prevalence') }} as direct
    inner join {{ ref('study') }} as study on direct.breakdown = study.survey_region
    left join {{ ref('area_estimates') }} as estimates
        on
            direct.condition = estimates.condition
            and direct.breakdown = estimates.area_level
            and direct.level = estimates.area_code
    group by all
)

{{ counted_checks('checks') }}
