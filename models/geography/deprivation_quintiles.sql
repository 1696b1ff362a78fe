-- Levels run from the lowest score to the highest. Without cut points, each level takes an equal number of
-- the table's zones. A score on a cut point belongs to the level below. A copy of a recoded zone is not counted.
with factors as (
    select
        factor,
        any_value(cut_points) as cut_points,
        count(*) as levels
    from {{ ref('study_levels') }}
    group by factor
),

placed as (
    select
        factor,
        scores.zone_code,
        scores.score,
        (scores.is_stand_in is not true)::integer as weight,
        coalesce(
            1 + len([cut_point for cut_point in factors.cut_points if scores.score > cut_point]),  -- noqa: RF02
            {{ part_by_rank('scores.score', 'weight', 'factors.levels', 'factor') }}
        ) as position
    from {{ ref('input_scores') }} as scores
    inner join factors using (factor)
    cross join {{ ref('study') }} as study
    where scores.score is not null and scores.zone_code is distinct from study.country_code
)

select
    factor,
    placed.zone_code,
    placed.score,
    placed.weight,
    levels.level
from placed
inner join {{ ref('study_levels') }} as levels using (factor, position)
