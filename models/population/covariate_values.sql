-- A larger area's covariate is its own row, if the table is by that level. Otherwise it is the mean over the people
-- of its base areas, and `people` says how many those are.
with head_counts as (
    select
        area_code,
        sum(people) as people
    from {{ ref('age_sex_counts') }}
    group by all
),

parts as (
    select
        scores.factor as covariate,
        scores.area_code,
        head_counts.people,
        head_counts.people * scores.score as score,
        head_counts.people * scores.coverage as covered
    from {{ ref('mean_scores') }} as scores
    inner join {{ ref('study_covariates') }} as covariates on scores.factor = covariates.covariate
    inner join head_counts on scores.area_code = head_counts.area_code
    where head_counts.people > 0
),

totals as (
    {{ rolled_up('parts', ['covariate'], ['people', 'score', 'covered']) }}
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
    coalesce(stated.score, totals.score / totals.people) as value,  -- noqa: RF04
    if(stated.score is null, totals.covered / totals.people, 1) as coverage,
    if(stated.score is null, totals.people, null) as people
from totals
full join stated using (covariate, area_level, area_code)
