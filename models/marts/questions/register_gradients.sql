-- The observed gradient: base areas go into fifths of the nation's people by their mean score. A base area's score is
-- not that of its people in an apportioned area, and a few base areas show only their own recording.
with scored as (
    select
        scores.area_code,
        scores.factor,
        6 - {{ part_by_rank('round(scores.score, 9)', 'known.people', '5', 'scores.factor') }} as fifth
    from {{ ref('mean_scores') }} as scores
    inner join {{ ref('known_areas') }} as known using (area_code)
    semi join {{ ref('study_variants') }} as variants on scores.factor = variants.factor and variants.is_asked
    where known.people > 0
),

parts as not materialized (
    select
        base.*,
        scored.factor,
        scored.fifth,
        1 as base_areas
    from {{ ref('base_comparison') }} as base
    inner join scored using (area_code)
    where base.expected_cases is not null
),

totals as (
    {{ rolled_up('parts', ['condition', 'factor', 'fifth'], [
        'base_areas', 'list_size', 'register', 'expected_cases'
    ]) }}
)

select
    condition,
    comparison.area_key,
    area_level,
    area_code,
    comparison.area_name,
    totals.factor,
    totals.fifth,
    totals.base_areas::integer as base_areas,
    totals.list_size,
    totals.register,
    totals.expected_cases,
    comparison.is_synthetic,
    if(totals.base_areas >= 5, totals.register / nullif(totals.expected_cases, 0), null) as detection_ratio
from totals
inner join {{ ref('area_comparison') }} as comparison using (condition, area_level, area_code)
inner join {{ ref('condition_doubts') }} as doubts using (condition)
cross join {{ ref('study') }} as study
where
    comparison.status = 'compared' and comparison.areas_compared >= study.fewest_areas
    and not comparison.is_apportioned and doubts.register_doubt is null
order by condition, totals.factor, area_level, area_code, totals.fifth
