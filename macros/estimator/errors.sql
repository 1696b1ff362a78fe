-- noqa: disable=LT02
{#- The study's own `strata`, with their age-sex cells and the error of any allowance for false negatives. -#}
{% macro with_age_sex_cells(strata) -%}
    with missed as (
        select
            adjustments.condition,
            ages.stratum_id,
            adjustments.standard_error
        from {{ ref('risk_adjustments') }} as adjustments
        inner join {{ ref('study_strata') }} as ages on adjustments.min_age <= ages.first_age
        where adjustments.adjustment = 'false_negatives'
    ),

    age_sex_cells as (
        select
            cells.*,
            missed.standard_error as missed_error
        from {{ ref('risk_cells') }} as cells
        left join missed using (condition, stratum_id)
        where cells.kind = 'age_sex'
    )

    select
        strata.*,
        cells.cell_id,
        cells.block_stratum_id,
        cells.missed_error
    from {{ strata }} as strata
    inner join age_sex_cells as cells using (model_id, stratum_id)
{%- endmacro %}


{#-
Each target's people and cases in each period, and the gradient of those cases if its model has a covariance.
`strata` has their risks, and `raked` the gradients of those that are raked. A shift of the log odds is taken as fixed,
so it only scales a stratum's gradient. Strata that are not `wanted` give none.
-#}
{% macro target_gradients(strata, blocks, products, coefficients, cells, waves, raked=none, wanted='true') -%}
    with amounts as (
        select
            model_id,
            target_id,
            period_id,
            sum(people) as people,
            sum(people * risk) as cases,
            sum(people * risk * (1 - risk)) as shift_slope,
            sum(people * risk * (1 - risk) * missed_error) as missed_error
        from {{ strata }}
        group by all
    ),

    scaled as materialized (
        select * replace (people * risk * (1 - risk) / (unshifted_risk * (1 - unshifted_risk)) as people)
        from {{ strata }}
        where {{ wanted }} and list_contains(
            (select list(distinct known.model_id) from {{ coefficients }} as known where known.root is not null), model_id
        )
    ),

    unraked as not materialized (
        select * from scaled
        where not is_raked
    ),

    parts as (
        select * from ({{ case_gradients('unraked', blocks, products, cells, waves) }})
        {%- if raked %}
            union all by name
            select
                scaled.model_id,
                target_id,
                scaled.period_id,
                scaled.people * unnest(raked.gradients) as gradient,
                generate_subscripts(raked.gradients, 1)::integer as parameter
            from scaled
            inner join {{ raked }} as raked using (target_id, stratum_id)
            where scaled.is_raked
        {%- endif %}
    )

    select * from amounts
    left join ({{ gradient_vectors('parts', coefficients, ['target_id', 'period_id']) }}) as vectors
        using (model_id, target_id, period_id)
{%- endmacro %}


{#-
How far each target's cases move with each source of error, when that is off by one standard deviation. Sources are
independent of one another, and every target that has one moves with it. Beside the coefficients' there are each random
effect, each region's effect and the false negatives.

The `slope` is how the cases move with the log odds of the whole target. An intercept's gradient is just that. Without
one, whole strata are shifted.
-#}
{% macro errors_of(gradients, targets, coefficients, regions) -%}
    with in_regions as (
        select
            regions.model_id,
            parents.base_area_code as area_code,
            list({{ area_key('regions.area_level', 'regions.area_code') }}) as sources,
            list(parents.fraction * regions.standard_error) as errors
        from {{ regions }} as regions
        inner join {{ ref('base_area_parents') }} as parents using (area_level, area_code)
        semi join {{ targets }} as targets on parents.base_area_code = targets.area_code
        group by all
    ),

    sloped as (
        select
            gradients.*,
            coalesce(if(first_terms.term = 'intercept', gradients.gradients[1], null), gradients.shift_slope) as slope
        from {{ gradients }} as gradients
        inner join {{ coefficients }} as first_terms
            on gradients.model_id = first_terms.model_id and first_terms.parameter = 1
    ),

    with_effects as (
        select
            sloped.model_id,
            target_id,
            targets.area_code,
            sloped.period_id,
            sloped.people,
            sloped.cases,
            sloped.slope,
            if(
                targets.loadings is null or sloped.gradients is null,
                sloped.gradients,
                [z[1] + sloped.slope * z[2] for z in list_zip(sloped.gradients, targets.loadings)]
            ) as gradients,
            list_concat(targets.sources, in_regions.sources, if(sloped.missed_error > 0, ['false negatives'], []))
                as effects,
            list_concat(
                [sloped.slope * error for error in targets.errors],
                [sloped.shift_slope * error for error in in_regions.errors],
                if(sloped.missed_error > 0, [sloped.missed_error], [])
            ) as effect_errors
        from sloped
        inner join {{ targets }} as targets using (target_id)
        left join in_regions on sloped.model_id = in_regions.model_id and targets.area_code = in_regions.area_code
    )

    select * from ({{ coefficient_errors('with_effects', coefficients) }})
{%- endmacro %}


{#- Turns the `gradients` g into errors R'g, where RR' is the covariance V. Their squares add up to g'Vg. -#}
{% macro coefficient_errors(vectors, coefficients) -%}
    with models as (
        select
            model_id,
            list(root order by parameter) filter (where root is not null) as roots
        from {{ coefficients }}
        group by all
    )

    select
        vectors.* exclude (gradients),
        [list_inner_product(vectors.gradients, root) for root in models.roots] as coefficient_errors
    from {{ vectors }} as vectors
    inner join models on {{ same_without_copying('vectors.model_id', 'models.model_id') }}
{%- endmacro %}


{#-
Adds up parts of gradients, into one list for each model and set of `keys`. An area lacks the parameters of strata in
which it has nobody, and its list has zeros there.
-#}
{% macro gradient_vectors(parts, coefficients, keys) -%}
    with models as (
        select
            model_id,
            list(parameter order by parameter) as parameters
        from {{ coefficients }}
        group by all
    ),

    sums as (
        select
            model_id,
            {{ keys | join(', ') }},
            parameter,
            sum(gradient) as gradient
        from {{ parts }}
        group by all
    ),

    known as (
        select
            * exclude (parameter, gradient),
            list(parameter) as parameters,
            list(gradient) as gradients
        from sums
        group by all
    )

    select
        known.* exclude (parameters, gradients),
        {{ in_order_of('models.parameters', 'known.parameters', 'known.gradients') }} as gradients
    from known
    inner join models using (model_id)
{%- endmacro %}
