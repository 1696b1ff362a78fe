{#-
What each multilevel model adds to the log odds of a base area: its covariates' terms, and the effects of the areas
that it lies in, by its fraction in each. An area with no respondents takes its level's row with no code.

An offset errs by its `loadings` times the errors of the coefficients, and by `errors` from independent `sources`.
Base areas that share a source err together.
-#}
{% macro offsets_of(fits) -%}
    with covariates as (
        select
            fits.model_id,
            areas.area_code,
            fits.term as driver,
            fits.parameter,
            known.value - fits.centre as distance,
            fits.estimate * distance as part,
            known.coverage,
            -- The survey's own extremes are averages, whose last digits can differ.
            greatest(fits.lowest - known.value, known.value - fits.highest) > 1e-9 * (fits.highest - fits.lowest)
                as is_outside
        from {{ fits }} as fits
        cross join {{ ref('base_areas') }} as areas
        cross join {{ ref('study') }} as study
        left join {{ ref('covariate_values') }} as known
            on fits.term = known.covariate and study.base_level = known.area_level and areas.area_code = known.area_code
        where fits.centre is not null
    ),

    effects as (
        select
            levels.model_id,
            parents.base_area_code as area_code,
            levels.area_level,
            parents.fraction,
            own.area_code is null as is_unsurveyed,
            coalesce(own.effect, 0) as effect,
            coalesce(own.loadings, levels.loadings) as loadings,
            [{{ area_key('parents.area_level', 'parents.area_code') }}, {{ area_key('own.parent_level', 'own.parent_code') }}]
                as sources,
            [coalesce(own.error, levels.error), own.parent_loading] as errors
        from {{ fits }} as levels
        inner join {{ ref('base_area_parents') }} as parents on levels.area_level = parents.area_level
        left join {{ fits }} as own
            on levels.model_id = own.model_id and levels.area_level = own.area_level and parents.area_code = own.area_code
        where levels.area_code is null
    ),

    levels as (
        select
            model_id,
            area_code,
            sum(fraction * effect) as part,
            sum(fraction * is_unsurveyed::integer) as unsurveyed_share
        from effects
        group by model_id, area_code, area_level
    ),

    parts as (
        select * from covariates
        union all by name
        select
            model_id,
            area_code,
            'area_effects' as driver,
            sum(part) as part,
            max(unsurveyed_share) as unsurveyed_share
        from levels
        group by all
    ),

    totals as (
        select
            model_id,
            area_code,
            sum(part) as log_odds,
            list(driver) as drivers,
            list(part) as parts,
            list_sort(list(driver) filter (where part is null)) as missing_covariates,
            min(coverage) as coverage,
            coalesce(bool_or(is_outside), false) as is_extrapolated,
            max(unsurveyed_share) as unsurveyed_share
        from parts
        group by all
    ),

    loadings as (
        select
            model_id,
            area_code,
            generate_subscripts(loadings, 1)::integer as parameter,
            fraction * unnest(loadings) as gradient
        from effects
        union all
        select
            model_id,
            area_code,
            parameter,
            distance as gradient
        from covariates
    ),

    each_error as (
        select
            model_id,
            area_code,
            unnest(sources) as source,
            fraction * unnest(errors) as error
        from effects
    ),

    by_source as (
        select
            model_id,
            area_code,
            source,
            sum(error) as error
        from each_error
        where error != 0
        group by all
    ),

    errors as (
        select
            model_id,
            area_code,
            list(source) as sources,
            list(error) as errors
        from by_source
        group by all
    )

    select
        totals.*,
        vectors.gradients as loadings,
        errors.sources,
        errors.errors
    from totals
    inner join ({{ gradient_vectors('loadings', coefficients_in(fits), ['area_code']) }}) as vectors
        using (model_id, area_code)
    left join errors using (model_id, area_code)
{%- endmacro %}


{% macro coefficients_in(fits) -%}
    (select * from {{ fits }} where parameter is not null)
{%- endmacro %}


{#- Targets with their offsets. One that lacks a covariate is excluded, as if it lacked a factor. -#}
{% macro with_offsets(targets, offsets) -%}
    select
        targets.* replace (
            nullif(list_concat(targets.missing_factors, offsets.missing_covariates), []) as missing_factors,
            least(targets.lsoa_coverage, offsets.coverage) as lsoa_coverage,
            coalesce(targets.exclusion, if(len(offsets.missing_covariates) > 0, 'no_risk_factor_data', null))
                as exclusion
        ),
        offsets.* exclude (model_id, area_code, missing_covariates, coverage)
    from {{ targets }} as targets
    left join {{ offsets }} as offsets using (model_id, area_code)
{%- endmacro %}
