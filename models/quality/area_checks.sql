-- Are the survey's areas the study's, and does each covariate's table reach them?
with named as (
    select distinct
        area_code,
        substr(column_name, length('level_of_') + 1) as area_level
    from {{ ref('input_survey') }}
    unpivot (area_code for column_name in (columns('^level_of_')))
    where exclusion is null
),

areas as (
    select distinct
        area_level,
        area_code
    from {{ ref('base_area_parents') }}
),

matches as (
    select
        named.area_level,
        named.area_code,
        coalesce(bool_or(areas.area_code = named.area_code), false) as is_known,
        min(areas.area_code) as likeness
    from named
    inner join {{ ref('study') }} as study on list_contains(study.levels_by_code, named.area_level)
    left join areas
        on
            named.area_level = areas.area_level
            and lower(ltrim(named.area_code, '0')) = lower(ltrim(areas.area_code, '0'))
    group by all
),

levels as (
    select
        area_level,
        count(*) as total,
        count(*) filter (where not is_known) as affected,
        min(area_code) filter (where not is_known) as example,
        min(format('"{}" for "{}"', area_code, likeness)) filter (where not is_known) as misspelt
    from matches
    group by all
),

covariates as (
    select
        covariates.covariate,
        covariates.input,
        any_value(geographies.ambiguous_code) as ambiguous_code,
        count(*) as total,
        count(*) filter (where coalesce(scores.coverage, 0) < study.low_coverage) as affected,
        count(scores.score) as known
    from {{ ref('study_covariates') }} as covariates
    cross join {{ ref('base_areas') }} as base_areas
    cross join {{ ref('study') }} as study
    left join {{ ref('factor_geographies') }} as geographies on covariates.covariate = geographies.factor
    left join {{ ref('mean_scores') }} as scores
        on covariates.covariate = scores.factor and base_areas.area_code = scores.area_code
    group by all
),

files as (
    select
        if(starts_with(input, 'survey'), 'survey', input) as input,
        string_agg(distinct file, ', ' order by file) as file  -- noqa: RF04
    from {{ ref('input_checks') }}
    where file is not null
    group by all
)

select
    'survey_areas_are_known' as check_name,
    files.input,
    'survey.areas.' || levels.area_level as subject,
    levels.affected,
    levels.total,
    case
        when levels.misspelt is not null or levels.affected = levels.total then 'error'
        when levels.affected > 0 then 'warning'
        else 'pass'
    end as outcome,
    format('{}: {:,} of its {:,} codes', files.file, levels.affected, levels.total)
    || format(' for {} are of no area', levels.area_level)
    || coalesce(
        '. It has ' || levels.misspelt || ': set "pad" under survey.areas, or derive a column in the areas'' own case.',
        ', such as "' || levels.example || '". If the study should have those, correct the codes or survey.areas.',
        '.'
    ) as message
from levels
inner join files on files.input = 'survey'
union all by name
select
    marks.check_name,
    marks.input,
    marks.subject,
    1 as affected,
    1 as total,
    'error' as outcome,
    format(
        '{0} It is also the code of a {1}. If it means that, add "codes: [{2}]" beside "column" under '
        || 'survey.areas.{1} in study.yml. If not, blank it with "derive".',
        marks.message, areas.area_level, areas.area_code
    ) as message
from {{ ref('input_checks') }} as marks
inner join areas on marks.subject = format('survey.areas.{}: {}', areas.area_level, areas.area_code)
where marks.check_name = 'marks_are_not_areas'
union all by name
select
    'covariate_reaches_areas' as check_name,
    input,
    'covariates.' || covariates.covariate as subject,
    covariates.affected,
    covariates.total,
    case
        when covariates.known = 0 or covariates.ambiguous_code is not null then 'error'
        when covariates.affected > 0 then 'warning'
        else 'pass'
    end as outcome,
    files.file || ': ' || case
        when covariates.ambiguous_code is not null
            then format(
                'the code {} could stand for places in two geographies. Set {}.geography.',
                covariates.ambiguous_code, input
            )
        else
            format(
                '{:,} of {:,} areas have no {}, or have it for too few of their people.',
                covariates.affected, covariates.total, covariates.covariate
            ) || if(covariates.affected > 0, ' Check its area column and its blanks, or add a lookup.', '')
    end as message
from covariates
inner join files using (input)
