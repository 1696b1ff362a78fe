-- A larger area's covariate is its own row, if the table is by that level. Otherwise it is the mean over the people
-- of its base areas, and `people` says how many those are.
with head_counts as (
    select
        area_code,
        sum(people) as people
    from {{ ref('age_sex_counts') }}
    group by all
),

means as (
    select
        scores.factor as covariate,
        parents.area_level,
        parents.area_code,
        sum(parents.fraction * head_counts.people) as people,
        weighted_avg(scores.score, parents.fraction * head_counts.people) as value,  -- noqa: RF04
        weighted_avg(scores.coverage, parents.fraction * head_counts.people) as coverage
    from {{ ref('mean_scores') }} as scores
    inner join {{ ref('study_covariates') }} as covariates on scores.factor = covariates.covariate
    inner join head_counts on scores.area_code = head_counts.area_code
    inner join {{ ref('base_area_parents') }} as parents on scores.area_code = parents.base_area_code
    where head_counts.people > 0
    group by all
),

stated as (
    select
        covariates.covariate,
        levels.area_level,
        scores.zone_code as area_code,
        scores.score
    from {{ ref('input_scores') }} as scores
    inner join {{ ref('study_covariates') }} as covariates on scores.factor = covariates.covariate
    inner join {{ ref('factor_geographies') }} as geographies on scores.factor = geographies.factor
    inner join {{ ref('study_area_levels') }} as levels
        on geographies.geography = if(levels.placement = 'base', 'area', levels.area_level)
    where scores.score is not null
)

select
    covariate,
    area_level,
    area_code,
    coalesce(stated.score, means.value) as value,  -- noqa: RF04
    if(stated.score is null, means.coverage, 1) as coverage,
    if(stated.score is null, means.people, null) as people
from means
full join stated using (covariate, area_level, area_code)
