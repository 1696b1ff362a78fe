{#-
Adds to the `totals` the variance of what a model does not know about each area. Each area that the survey names has an
effect of its own, unless the model has estimated it. Within those, the survey's clusters tell how places vary. Without
clusters, base areas are assumed to vary by a stated multiple of the variance between the smallest named areas.
-#}
{% macro with_unexplained(totals, adjustments, fits, regions) -%}
    with named_levels as ({{ named_levels_of(adjustments, fits, regions) }}),

    named_parts as not materialized (
        select
            base.model_id,
            base.period_id,
            base.area_code,
            {{ area_key('parents.area_level', 'parents.area_code') }} as source,
            sqrt(named_levels.variance) * parents.fraction * base.slope as error
        from {{ totals }} as base
        inner join {{ ref('study') }} as study on base.area_level = study.base_level
        inner join named_levels on base.model_id = named_levels.model_id and not named_levels.is_modelled
        inner join {{ ref('base_area_parents') }} as parents
            on base.area_code = parents.base_area_code and named_levels.area_level = parents.area_level
    ),

    smallest_named as (
        select * from named_levels
        qualify position = min(position) over (partition by model_id)
    )

    select
        totals.*,
        clusters.variance is null and levels.position < named.position as is_assumed,
        case
            when clusters.variance is not null
                then greatest(clusters.variance * pow(totals.slope, 2), between_named.variance)
            when named.variance is not null
                then
                    coalesce(between_named.variance, 0) + if(
                        levels.position < named.position,
                        study.within_area_variance * named.variance * totals.slope_squares,
                        0
                    )
        end as unexplained_variance
    from {{ totals }} as totals
    inner join {{ ref('study_area_levels') }} as levels using (area_level)
    left join ({{ cluster_variances(adjustments, fits, regions) }}) as clusters using (model_id, area_level, area_code)
    left join ({{ variance_of('named_parts', ['model_id', 'period_id']) }}) as between_named
        using (model_id, period_id, area_level, area_code)
    left join smallest_named as named using (model_id)
    cross join {{ ref('study') }} as study
{%- endmacro %}


{#- The area levels that the survey names. A model's effects for a level take in those of the larger ones. -#}
{% macro named_levels_of(adjustments, fits, regions) -%}
    with estimated as (
        select model_id, area_level from {{ fits }}
        union
        select model_id, area_level from {{ regions }}
    ),

    smallest_estimated as (
        select
            estimated.model_id,
            min(levels.position) as position
        from estimated
        inner join {{ ref('study_area_levels') }} as levels using (area_level)
        group by all
    )

    select
        model_id,
        levels.*,
        adjustments.estimate as variance,
        coalesce(levels.position >= smallest_estimated.position, false) as is_modelled
    from {{ adjustments }} as adjustments
    inner join {{ ref('study_area_levels') }} as levels on adjustments.subject = levels.area_level
    left join smallest_estimated using (model_id)
    where adjustments.adjustment = 'area_variance'
{%- endmacro %}


{#-
The variance of an area's own effect on the log odds. That of one survey cluster is known, less any part that regional
or random effects now explain. An area averages many homes whose effects are partly alike, so its variance is smaller:
by Fairfield Smith's law, in proportion to a power of their effective number.
-#}
{% macro cluster_variances(adjustments, fits, regions) -%}
    with explained as (
        select distinct model_id, variance from {{ regions }}
        union all
        select
            model_id,
            sum(estimate) as variance
        from {{ adjustments }}
        where
            adjustment = 'area_variance'
            and model_id in (select fits.model_id from {{ fits }} as fits where fits.area_level is not null)
        group by all
    ),

    clusters as (
        select
            model_id,
            greatest(adjustments.estimate - coalesce(explained.variance, 0), 0) as variance
        from {{ adjustments }} as adjustments
        left join explained using (model_id)
        where adjustments.adjustment = 'cluster_variance'
    ),

    homes as not materialized (
        select * from {{ ref('patient_homes') }}
        where exists (select 1 from clusters)
    ),

    areas as (
        select
            area_level,
            area_code,
            {{ effective_number('patients') }} as effective_homes
        from ({{ rolled_up('homes', ['lsoa_code'], ['patients']) }})
        group by all
    )

    select
        clusters.model_id,
        areas.area_level,
        areas.area_code,
        clusters.variance / pow(areas.effective_homes, study.cluster_decay) as variance
    from clusters
    cross join areas
    cross join {{ ref('study') }} as study
{%- endmacro %}
