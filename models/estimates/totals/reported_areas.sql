-- With `areas.report_on`, a release holds the chosen areas, the smaller or apportioned ones that have most of their
-- people in those, and the country, which stands in for any parent that is left out. Otherwise there are no rows.
with chosen as (
    select
        parents.base_area_code,
        sum(parents.fraction) as fraction
    from {{ ref('base_area_parents') }} as parents
    inner join {{ ref('study') }} as study
        on parents.area_level = study.reported_level and list_contains(study.reported_codes, parents.area_code)
    group by all
),

inside as (
    select
        parents.area_level,
        parents.area_code,
        weighted_avg(coalesce(chosen.fraction, 0), parents.fraction * greatest(known.people, 1)) as share
    from {{ ref('base_area_parents') }} as parents
    inner join {{ ref('known_areas') }} as known on parents.base_area_code = known.area_code
    left join chosen using (base_area_code)
    where (select study.reported_level is not null from {{ ref('study') }} as study)
    group by all
),

reported as (
    select areas.*
    from {{ ref('area_tree') }} as areas
    inner join inside using (area_level, area_code)
    cross join {{ ref('study') }} as study
    inner join {{ ref('study_area_levels') }} as levels on study.reported_level = levels.area_level
    where case
        when areas.area_level = study.reported_level then list_contains(study.reported_codes, areas.area_code)
        -- A few of its people may be on the chosen areas' lists, and the rest on none in the study.
        when areas.is_apportioned and (areas.area_level, areas.area_code) not in (
            select
                covered.area_level,
                covered.area_code
            from {{ ref('area_coverage') }} as covered
            where not covered.is_partial
        ) then false
        when areas.position < levels.position or areas.is_apportioned then round(inside.share, 9) > 0.5
        else areas.placement = 'all'
    end
)

select
    reported.area_key,
    reported.area_level,
    reported.area_code,
    reported.placement,
    coalesce(parents.area_level, country.area_level) as parent_level,
    coalesce(parents.area_code, country.area_code) as parent_code
from reported
left join reported as parents
    on reported.parent_level = parents.area_level and reported.parent_code = parents.area_code
left join reported as country on reported.placement != 'all' and country.placement = 'all'
