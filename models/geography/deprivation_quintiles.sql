-- Levels run from the lowest score to the highest. Without cut points, each level takes an equal number of
-- the table's zones, and tied zones go together by their middle rank. A score
-- on a cut point belongs to the level below. A copy of a recoded zone is not counted.
with factors as (
    select
        factor,
        any_value(cut_points) as cut_points,
        count(*) as levels
    from {{ ref('study_levels') }}
    group by factor
),

ranked as (
    select
        scores.*,
        factors.cut_points,
        factors.levels,
        (scores.is_stand_in is not true)::integer as weight,
        sum(weight) over (partition by scores.factor order by scores.score) as zones_up_to,
        sum(weight) over (partition by scores.factor, scores.score) as zones_tied,
        sum(weight) over (partition by scores.factor) as zones
    from {{ ref('input_scores') }} as scores
    inner join factors on scores.factor = factors.factor
    cross join {{ ref('study') }} as study
    where scores.score is not null and scores.zone_code is distinct from study.country_code
),

placed as (
    select
        factor,
        zone_code,
        1 + coalesce(
            len([cut_point for cut_point in cut_points if score > cut_point]),
            ((2 * zones_up_to - zones_tied) * levels // (2 * zones))::integer
        ) as position
    from ranked
)

select
    placed.factor,
    placed.zone_code,
    levels.level
from placed
inner join {{ ref('study_levels') }} as levels using (factor, position)
