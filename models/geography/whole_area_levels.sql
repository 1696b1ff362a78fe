-- An area that takes one level as a whole: the mean of its people's scores, placed on the zones' cut-offs.
with factors as (
    select distinct factor from {{ ref('study_levels') }}
    where is_whole_area
),

scores as (
    select
        scores.*,
        geographies.geography
    from {{ ref('input_scores') }} as scores
    inner join factors using (factor)
    inner join {{ ref('factor_geographies') }} as geographies using (factor)
    where scores.score is not null
),

means as (
    select
        homes.area_code,
        scores.factor,
        weighted_avg(scores.score, homes.patients * lsoa_zones.fraction) as score
    from scores
    inner join {{ ref('lsoa_zones') }} as lsoa_zones using (geography, zone_code)
    inner join {{ ref('patient_homes') }} as homes on lsoa_zones.lsoa_code = homes.lsoa_code
    group by all
    union all
    select
        zone_code as area_code,
        factor,
        score
    from scores
    where geography = 'area' and zone_code in (select base_areas.area_code from {{ ref('base_areas') }} as base_areas)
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
    left join scores on zones.factor = scores.factor and zones.zone_code = scores.zone_code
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
