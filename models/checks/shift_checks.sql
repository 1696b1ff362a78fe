-- Do benchmarks and area effects do what their settings seem to say?
with links as (
    select
        base.*,
        parents.area_code as parent_code,
        parents.fraction,
        list_contains(conditions.benchmark_codes, parents.area_code) as is_named,
        levels.placement = 'apportioned' and parents.area_code = levels.unallocated_code as is_unplaced
    from {{ ref('base_estimates') }} as base
    inner join {{ ref('study_conditions') }} as conditions using (condition)
    inner join {{ ref('study_area_levels') }} as levels on conditions.benchmark_level = levels.area_level
    inner join {{ ref('base_area_parents') }} as parents
        on base.area_code = parents.base_area_code and conditions.benchmark_level = parents.area_level
),

-- A count of cases is shared among all its area's people. That fails for those who are not counted, or not placed.
unknown_people as (
    select
        condition,
        parent_code,
        is_named,
        coalesce(sum(fraction) filter (where exclusion = 'no_age_sex_counts'), 0) / sum(fraction)
        + sum(sum(if(is_unplaced, fraction * population, 0))) over conditions
        / sum(sum(fraction * population)) over conditions as share
    from links
    group by condition, parent_code, is_named
    window conditions as (partition by condition)
),

neighbours as (
    select
        condition,
        parent_code,
        weighted_avg(benchmark_shift, fraction * cases) as shift
    from links
    where not is_named and cases is not null
    group by all
),

checks as (
    select
        'benchmark_people_are_known' as check_name,
        unknowns.condition,
        count(*) filter (where unknowns.share > 0.001) as affected,
        count(*) as total,
        max(unknowns.share) > 0.001 as is_error,
        format(
            'areas with a benchmark of cases, such as {}, may hold people who have no head count or no known home '
            || '(about {:.1f}% of them), whose cases would fall on the rest. Give its prevalence instead',
            arg_max(unknowns.parent_code, (unknowns.share, unknowns.parent_code)), 100 * max(unknowns.share)
        ) as meaning
    from unknown_people as unknowns
    inner join {{ ref('study_conditions') }} as conditions using (condition)
    where unknowns.is_named and conditions.is_benchmark_of_cases
    group by unknowns.condition
    union all
    select
        'benchmark_moves_only_its_areas' as check_name,
        condition,
        count(*) filter (where shift > 1e-4) as affected,
        count(*) as total,
        false as is_error,
        concat(
            'areas with no benchmark move too, by over 0.01%, since they share base areas with one that has',
            '; most of all ' || arg_max(parent_code, (shift, parent_code)) filter (where shift > 1e-4)
        ) as meaning
    from neighbours
    group by condition
    union all
    select
        'benchmark_is_near_the_model' as check_name,
        condition,
        count(*) filter (where benchmark_shift > ln(2)) as affected,
        count(*) as total,
        false as is_error,
        'areas have their odds more than doubled or halved by the benchmark; check its unit, ages and area' as meaning
    from {{ ref('base_estimates') }}
    where cases is not null and condition in (select links.condition from links)
    group by condition
    union all
    select
        'areas_cover_regions' as check_name,
        condition,
        count(*) filter (where not is_covered) as affected,
        count(*) as total,
        false as is_error,
        concat(
            'regions lie mostly outside the study''s areas, or outside the survey, so are not brought to a total',
            ': ' || string_agg(area_code, ', ' order by area_code) filter (where not is_covered)
        ) as meaning
    from {{ ref('region_effects') }}
    where area_code not in (select levels.unallocated_code from {{ ref('study_area_levels') }} as levels)
    group by condition
)

{{ counted_checks('checks', 'is_error') }}
