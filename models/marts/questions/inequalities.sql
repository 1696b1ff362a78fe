-- A line through the log odds of the groups' standardised prevalences, on the midpoints of their cumulative shares of
-- people and weighted by those shares. The indices are the difference and the ratio of its two ends.
with ranked as (
    select
        grouped.*,
        sum(grouped.share) over (
            partition by grouped.model_id, grouped.name, grouped.area_level, grouped.area_code order by grouped.position
        ) - grouped.share / 2 - 0.5 as from_middle,
        case
            when not grouped.is_ordered then 'Its levels have no order. If they have one, set the factor''s `ordered`.'
            when grouped.gradient_note is not null then grouped.gradient_note
            when
                count(*) filter (where grouped.share >= 0.01 or grouped.people >= study.small_population) over of_area
                < grouped.group_count then 'It has next to nobody in one of the grouped.'
            when count(grouped.standardised_prevalence) over of_area < grouped.group_count
                then 'A group has nobody of some age and sex, so it cannot be standardised.'
        end as refusal
    from {{ ref('group_estimates') }} as grouped
    cross join {{ ref('study') }} as study
    where grouped.is_asked
    window of_area as (partition by grouped.model_id, grouped.name, grouped.area_level, grouped.area_code)
),

-- Each end of the line is a weighted sum of the groups' log odds.
lines as materialized (
    select
        *,
        {{ logit('standardised_prevalence') }} as log_odds,
        share * from_middle / sum(share * from_middle * from_middle) over of_area as tilt
    from ranked
    where refusal is null
    window of_area as (partition by model_id, name, area_level, area_code)
),

ends as materialized (
    select
        model_id,
        name,
        area_level,
        area_code,
        {{ expit('sum((share - tilt / 2) * log_odds)') }} as first_end,
        {{ expit('sum((share + tilt / 2) * log_odds)') }} as last_end
    from lines
    group by all
),

-- How far the slope, and the log of the ratio, move with each group's log odds.
gradients as materialized (
    select
        lines.*,
        kinds.is_slope,
        { 'name': name, 'is_slope': kinds.is_slope } as figure,
        -lines.group_id as period_id,
        if(kinds.is_slope, ends.last_end, 1) * (1 - ends.last_end) * (lines.share + lines.tilt / 2)
        - if(kinds.is_slope, ends.first_end, 1) * (1 - ends.first_end) * (lines.share - lines.tilt / 2) as gradient,
        gradient * lines.standard_scale as weight
    from lines
    inner join ends using (model_id, name, area_level, area_code)
    cross join unnest([true, false]) as kinds (is_slope)
),

standardised_errors as not materialized (
    select * from {{ ref('variant_errors') }}
    where period_id < 0
),

unexplained as (
    select
        model_id,
        figure,
        name,
        is_slope,
        area_level,
        area_code,
        t_quantile,
        unraked,
        has_covariance,
        any_value(shared_variance) * pow(sum(gradient * standard_slope), 2)
        + sum(own_variance * pow(gradient * standard_slope, 2)) as variance
    from gradients
    group by all
),

modelled as (
    {{ model_variance_of('standardised_errors', by_group=true, weights='gradients') }}
),

margins as (
    select
        model_id,
        unexplained.name,
        area_level,
        area_code,
        {%- set variance = known_variance('modelled.model_variance', 'unexplained') ~ ' + unexplained.variance' %}
        any_value(unexplained.t_quantile * sqrt({{ variance }})) filter (where unexplained.is_slope) as of_slope,
        any_value(unexplained.t_quantile * sqrt({{ variance }})) filter (where not unexplained.is_slope) as of_ratio,
        any_value({{ printed_note('modelled.model_variance', 'unexplained') }}) as note
    from unexplained
    left join modelled using (model_id, figure, area_level, area_code)
    group by all
),

groupings as (
    select
        model_id,
        name,
        arg_min(level, position) filter (where is_ordered) as from_level,
        arg_max(level, position) filter (where is_ordered) as to_level,
        array_to_string(any_value(factors), ', ') as factors
    from {{ ref('variant_models') }}
    group by all
),

areas_with_groups as (
    select distinct
        model_id,
        condition,
        name,
        area_level,
        area_code,
        refusal
    from ranked
)

select
    areas_with_groups.condition,
    areas.area_key,
    area_level,
    area_code,
    areas.area_name,
    name as factor,
    groupings.from_level,
    groupings.to_level,
    areas.is_apportioned,
    areas.is_synthetic,
    ends.last_end - ends.first_end as slope_index,
    slope_index - margins.of_slope as slope_lower_95,
    slope_index + margins.of_slope as slope_upper_95,
    ends.last_end / ends.first_end as relative_index,
    relative_index * exp(-margins.of_ratio) as relative_lower_95,
    relative_index * exp(margins.of_ratio) as relative_upper_95,
    coalesce(areas_with_groups.refusal, concat_ws(
        ' ', format('It shows only what the model''s factors carry: {}.', groupings.factors), margins.note
    )) as note
from areas_with_groups
inner join groupings using (model_id, name)
inner join {{ ref('area_tree') }} as areas using (area_level, area_code)
left join ends using (model_id, name, area_level, area_code)
left join margins using (model_id, name, area_level, area_code)
order by areas_with_groups.condition, factor, area_level, area_code
