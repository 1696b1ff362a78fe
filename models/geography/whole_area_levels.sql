-- An area that takes one level as a whole: the mean of its people's scores, placed on the zones' cut-offs.
with means as (
    select means.* from {{ ref('mean_scores') }} as means
    semi join {{ ref('study_levels') }} as levels on means.factor = levels.factor and levels.is_whole_area
),

cut_offs as (
    select
        levels.factor,
        levels.level,
        levels.position,
        case
            when levels.position = max(levels.position) over (partition by levels.factor) then 'infinity'::double
            else coalesce(any_value(levels.cut_points[levels.position]), max(scores.score))
        end as highest_score
    from {{ ref('study_levels') }} as levels
    left join {{ ref('deprivation_quintiles') }} as zones using (factor, level)
    left join {{ ref('input_scores') }} as scores on zones.factor = scores.factor and zones.zone_code = scores.zone_code
    group by levels.factor, levels.level, levels.position
)

select
    means.area_code,
    factor,
    means.score,
    arg_min(cut_offs.level, cut_offs.position) as level
from means
inner join cut_offs using (factor)
-- Averaging equal scores can round past a cut-off that they are on.
where means.score <= cut_offs.highest_score + 1e-9
group by all
