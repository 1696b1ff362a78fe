-- Where does a multilevel model reach beyond its survey, and what was asked of it that it does not do?
with base as (
    select * from {{ ref('base_estimates') }}
    where cases is not null and unsurveyed_share is not null
),

fitted as (
    select
        condition,
        min(respondents) as respondents
    from {{ ref('multilevel_fits') }}
    where area_level is not null and area_code is null
    group by all
),

checks as (
    select
        'areas_are_surveyed' as check_name,
        condition,
        count(*) filter (where round(unsurveyed_share, 12) > 0.5) as affected,
        count(*) as total,
        'areas lie where the survey has no respondents, or too few, and have wider intervals; see is_unsurveyed'
            as meaning
    from base
    group by all
    union all
    select
        'covariates_are_in_range' as check_name,
        condition,
        count(*) filter (where is_extrapolated) as affected,
        count(*) as total,
        'areas have a covariate outside its range in the survey''s areas; see is_extrapolated' as meaning
    from base
    group by all
    union all
    select
        'respondents_have_areas' as check_name,
        condition,
        papers.respondents - fitted.respondents as affected,
        papers.respondents as total,
        'respondents are left out of the multilevel fit, since their area is missing or would give their health away'
            as meaning
    from fitted
    inner join {{ ref('risk_coefficients') }} as papers using (condition)
    where papers.parameter = 1
    union all
    select
        'bootstrap_applies' as check_name,
        condition,
        1 as affected,
        1 as total,
        'models have no bootstrap, which cannot go with '
        || if(is_multilevel, '"multilevel"', 'survey.design.replicates')
        || '. Set bootstrap.replicates to 0 if no other condition needs it' as meaning
    from {{ ref('study_conditions') }}
    where skips_bootstrap
)

{{ counted_checks('checks') }}
