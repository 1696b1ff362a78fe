{#-
Adds to each of the `totals` what its model does not know about that area, and gives the whole `variance` of its cases.

Each area that the survey names has an effect of its own, unless the model has estimated it. How smaller places vary is
told by the survey's clusters, or else by registers, or else it is assumed. A row that `is_whole` is the population that
the source describes. It has none of this, unless the survey reached only some of its named areas.
-#}
{% macro with_unexplained(totals, adjustments, fits, regions) -%}
    with named_levels as materialized ({{ named_levels_of(adjustments, fits, regions) }}),

    named_parts as not materialized (
        select
            base.model_id,
            base.period_id,
            base.area_code,
            named_levels.position,
            parents.area_code as source,
            sqrt(named_levels.variance) * parents.fraction * base.slope as error
        from {{ totals }} as base
        inner join {{ ref('study') }} as study on base.area_level = study.base_level
        inner join named_levels on base.model_id = named_levels.model_id and not named_levels.is_modelled
        inner join {{ ref('base_area_parents') }} as parents
            on base.area_code = parents.base_area_code and named_levels.area_level = parents.area_level
    ),

    between_named as (
        select
            model_id,
            own.period_id,
            own.area_level,
            own.area_code,
            sum(own.variance) as variance,
            sum(own.variance * named_levels.unshared) as of_the_whole
        from ({{ variance_of('named_parts', ['model_id', 'period_id', 'position']) }}) as own
        inner join named_levels using (model_id, position)
        group by all
    ),

    named as (
        select
            model_id,
            min(position) as position,
            arg_min(variance, position) as smallest_variance,
            bool_or(is_modelled) as is_modelled
        from named_levels
        group by all
    ),

    parts as (
        select
            totals.*,
            case
                when totals.is_whole
                    then if(between_named.of_the_whole > 0 or named.is_modelled, 'survey', 'none')
                when clusters.variance is not null or levels.position >= named.position then 'survey'
                when named.position is not null then 'survey and assumed'
                when registers.estimate is not null then 'registers'
                else 'assumed'
            end as area_error_source,
            case area_error_source
                when 'survey and assumed' then study.within_area_variance * named.smallest_variance
                when 'registers' then registers.estimate
                when 'assumed' then pow(study.area_sd, 2)
                else 0
            end as base_variance,
            pow(totals.slope, 2) / totals.slope_squares as base_areas,
            case
                when totals.is_whole then coalesce(between_named.of_the_whole, 0)
                when clusters.variance is not null
                    then greatest(clusters.variance * pow(totals.slope, 2), between_named.variance)
                else coalesce(between_named.variance, 0) + pow(totals.slope, 2) * {{ averaged('base_variance', 'base_areas') }}
            end as unexplained_variance
        from {{ totals }} as totals
        inner join {{ ref('study_area_levels') }} as levels using (area_level)
        left join ({{ cluster_variances(adjustments, fits, regions) }}) as clusters
            using (model_id, area_level, area_code)
        left join between_named using (model_id, period_id, area_level, area_code)
        left join named using (model_id)
        left join {{ adjustments }} as registers
            on totals.model_id = registers.model_id and registers.adjustment = 'register_variance'
        cross join {{ ref('study') }} as study
    )

    select
        *,
        nullif(coalesce(model_variance, 0) + unexplained_variance, 0) as variance
    from parts
{%- endmacro %}


{#- The variance of the mean effect of a `number` of places. Neighbours are partly alike: Fairfield Smith's law. -#}
{% macro averaged(variance, number) -%}
    {{ variance }} / pow({{ number }}, study.cluster_decay)
{%- endmacro %}


{#- Of a count of cases about its expectation. It is above the binomial's, since people who live together are alike. -#}
{% macro chance_variance(slope) -%}
    1.5 * {{ slope }}
{%- endmacro %}


{#-
The area levels that the survey names. A model's effects for a level take in those of the larger ones. The mean effect
of the survey's areas differs from that of the study's by `unshared` times the variance of the study's.
-#}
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
    ),

    levels as (
        select
            area_level,
            position,
            count(*) as areas
        from {{ ref('area_tree') }}
        where not is_unallocated
        group by all
    )

    select
        model_id,
        levels.area_level,
        levels.position,
        adjustments.estimate as variance,
        coalesce(abs(levels.areas / adjustments.areas - 1), 0) as unshared,
        coalesce(levels.position >= smallest_estimated.position, false) as is_modelled
    from {{ adjustments }} as adjustments
    inner join levels on adjustments.subject = levels.area_level
    left join smallest_estimated using (model_id)
    where adjustments.adjustment = 'area_variance'
{%- endmacro %}


{#-
The variance of an area's own effect on the log odds. That of one survey cluster is known, less any part that regional
or random effects now explain. An area averages many homes, so its variance is smaller.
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
        {{ averaged('clusters.variance', 'areas.effective_homes') }} as variance
    from clusters
    cross join areas
    cross join {{ ref('study') }} as study
{%- endmacro %}
