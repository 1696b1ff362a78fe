-- Do the inputs and settings hold what the study's forecasts, burdens, benchmarks, proxies and release need?
with projected as (
    select distinct area_code from {{ ref('input_projections') }}
),

forecast_areas as (
    select distinct
        parents.area_code,
        parents.area_code in (select projected.area_code from projected) as is_projected
    from {{ ref('base_area_parents') }} as parents
    inner join {{ ref('study') }} as study on parents.area_level = study.forecast_level
    inner join {{ ref('study_area_levels') }} as levels on parents.area_level = levels.area_level
    where
        parents.area_code != levels.unallocated_code
        and parents.base_area_code in (select counts.area_code from {{ ref('age_sex_counts') }} as counts)
),

death_areas as (
    select distinct
        area_code,
        area_code in (select base_areas.area_code from {{ ref('base_areas') }} as base_areas) as is_known
    from {{ ref('input_deaths') }}
),

files as (
    select
        coalesce(any_value(file) filter (where input = 'inputs.population'), 'The tables') as population,
        any_value(file) filter (where input = 'inputs.projections') as projections,
        any_value(file) filter (where input = 'inputs.deaths') as deaths
    from {{ ref('input_checks') }}
),

checks as (
    select
        'areas_are_projected' as check_name,
        'inputs.projections' as input,
        'inputs.projections' as subject,
        count(*) filter (where not forecast_areas.is_projected) as affected,
        count(*) as total,
        if(files.projections is null, 'warning', 'error') as if_affected,
        if(
            files.projections is null,
            'There are no forecasts, because no file matches inputs.projections.',
            format(
                '{} has no rows for some areas, such as {}. If they were merged, list them under forecast.recode.',
                files.projections, min(forecast_areas.area_code) filter (where not forecast_areas.is_projected)
            )
        ) as message
    from forecast_areas
    cross join files
    group by files.projections
    union all
    select
        'deaths_are_in_areas' as check_name,
        'inputs.deaths' as input,
        'inputs.deaths' as subject,
        count(*) filter (where not death_areas.is_known) as affected,
        count(*) as total,
        'error' as if_affected,
        format(
            '{} has deaths in places that are no base area, such as {}. Leave totals out with inputs.deaths.where.',
            files.deaths, min(death_areas.area_code) filter (where not death_areas.is_known)
        ) as message
    from death_areas
    cross join files
    group by files.deaths
    union all
    select
        'reported_areas_exist' as check_name,
        null as input,
        'areas.report_on' as subject,
        count(*) filter (where areas.area_code is null) as affected,
        count(*) as total,
        'error' as if_affected,
        format(
            'areas.report_on in study.yml: no {} has the code "{}". Use one of theirs, such as {}.',
            study.reported_level, min(chosen.code) filter (where areas.area_code is null),
            (
                select min(known.area_code) from {{ ref('area_tree') }} as known
                where known.area_level = study.reported_level
            )
        ) as message
    from {{ ref('study') }} as study
    cross join unnest(study.reported_codes) as chosen (code)
    left join {{ ref('area_tree') }} as areas
        on study.reported_level = areas.area_level and chosen.code = areas.area_code
    group by study.reported_level
    union all
    select
        'disease_has_weights' as check_name,
        null as input,
        condition as subject,
        (lower(disease) not in (select weights.disease from {{ ref('disability_weights') }} as weights))::integer
            as affected,
        1 as total,
        'error' as if_affected,
        format(
            'No disability weights are shipped for "{}". List its severities under conditions.{}.burden in study.yml.',
            disease, condition
        ) as message
    from {{ ref('study_burdens') }}
    where disease is not null
    union all
    select
        'burden_is_of_current_illness' as check_name,
        null as input,
        condition as subject,
        (conditions.is_ever_diagnosed and burdens.share_ill_now is null)::integer as affected,
        1 as total,
        'warning' as if_affected,
        condition
        || ': it has no years lived with disability, since its cases were ever diagnosed and the weights are for '
        || 'current illness. If you know the share who are ill now, give it as burden.share_ill_now.' as message
    from {{ ref('study_burdens') }} as burdens
    inner join {{ ref('study_conditions') }} as conditions using (condition)
    union all
    select
        'figures_are_for_these_areas' as check_name,
        null as input,
        conditions.condition as subject,
        (not (reach.is_whole or reach.is_said_to_be_complete))::integer as affected,
        1 as total,
        'error' as if_affected,
        format(
            '{}: the head counts reach {:,} of the {:,} places in {}, so the whole country''s figure for {} would be '
            || 'met by a part of it. Give head counts for all of it or, if the figure is for these areas alone, add '
            || '"are_complete: true" under areas in study.yml.',
            files.population, reach.reached, reach.listed,
            if(reach.input = 'inputs.population', 'the other files', reach.input), conditions.condition
        ) as message
    from {{ ref('study_conditions') }} as conditions
    cross join {{ ref('study_reach') }} as reach
    cross join files
    where conditions.is_by_proxy or conditions.benchmark_level = 'country'
)

select
    * exclude (if_affected, message),
    if(affected > 0, if_affected, 'pass') as outcome,
    if(affected > 0, message, format('{}: {}.', subject, replace(check_name, '_', ' '))) as message
from checks
