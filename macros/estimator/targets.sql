{#- Every pair of a model and a base area, with the reason if it cannot be estimated. -#}
{% macro targets_of(cells) -%}
    with models as (
        select distinct
            condition,
            model_id
        from {{ cells }}
    ),

    model_factors as (
        select distinct
            condition,
            model_id,
            unnest(factors) as factor
        from {{ cells }}
    ),

    populations as (
        select
            condition,
            area_code,
            sum(people) as population,
            list(stratum_id) as strata
        from {{ areas_in_batch(ref('stratum_populations')) }}
        group by all
    ),

    known as (
        select
            area_code,
            factor,
            list(distinct stratum_id) as strata,
            min(coverage) as coverage
        from {{ areas_in_batch(ref('marginals')) }}
        group by all
    ),

    coverage as (
        select
            model_factors.model_id,
            populations.area_code,
            min(known.coverage) as lsoa_coverage,
            list_sort(list(model_factors.factor) filter (
                where known.strata is null or not (known.strata = [0] or list_has_all(known.strata, populations.strata))
            )) as missing_factors
        from populations
        inner join model_factors on populations.condition = model_factors.condition
        left join known on populations.area_code = known.area_code and model_factors.factor = known.factor
        group by all
    )

    select
        models.model_id,
        models.condition,
        areas.area_code,
        coverage.missing_factors,
        row_number() over (order by areas.area_code, models.model_id)::integer as target_id,
        coalesce(populations.population, 0) as population,
        coalesce(coverage.lsoa_coverage, 1) as lsoa_coverage,
        case
            when not areas.has_counts then 'no_age_sex_counts'
            when populations.population is null then 'no_people_of_these_ages'
            when coverage.missing_factors is null then null
            when not areas.has_homes then 'no_lsoa_rows'
            else 'no_risk_factor_data'
        end as exclusion
    from models
    cross join {{ areas_in_batch(ref('known_areas')) }} as areas
    left join populations on models.condition = populations.condition and areas.area_code = populations.area_code
    left join coverage on models.model_id = coverage.model_id and areas.area_code = coverage.area_code
{%- endmacro %}


{#- The age-sex strata that have people in each estimated area. -#}
{% macro strata_of(targets, cells) -%}
    select
        targets.target_id,
        targets.model_id,
        targets.condition,
        targets.area_code,
        populations.stratum_id,
        cells.cell_id,
        cells.block_stratum_id,
        populations.people,
        populations.register_people,
        populations.people / nullif(targets.population, 0) as share
    from {{ targets }} as targets
    inner join {{ areas_in_batch(ref('stratum_populations')) }} as populations using (condition, area_code)
    inner join {{ cells }} as cells
        on targets.model_id = cells.model_id and populations.stratum_id = cells.stratum_id
    where targets.exclusion is null and cells.kind = 'age_sex'
{%- endmacro %}
