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


{#- The age-sex strata that have people in each estimated area, with the log odds that each adds. -#}
{% macro strata_of(targets, cells) -%}
    with stratum_cells as (
        select
            *,
            -- The stratum itself if it has blocks of its own, or else everyone.
            max(if(kind = 'age_sex', 0, stratum_id)) over (partition by model_id, stratum_id) as block_stratum_id
        from {{ cells }}
    )

    select
        targets.target_id,
        targets.model_id,
        targets.condition,
        targets.area_code,
        populations.stratum_id,
        cells.cell_id,
        cells.effect,
        cells.block_stratum_id,
        populations.people,
        populations.register_people,
        populations.people / targets.population as share
    from {{ targets }} as targets
    inner join {{ areas_in_batch(ref('stratum_populations')) }} as populations using (condition, area_code)
    inner join stratum_cells as cells
        on targets.model_id = cells.model_id and populations.stratum_id = cells.stratum_id
    where targets.exclusion is null and cells.kind = 'age_sex'
{%- endmacro %}


{#-
An area's shares of the cells of each block, whose ids run on from the first.
A cell of interacting factors has the product of their shares.
-#}
{% macro block_shares_of(targets, cells) -%}
    with cell_levels as (
        select
            model_id,
            block_id,
            stratum_id,
            cell_id,
            group_share,
            unnest(factors) as factor,
            unnest(levels) as level
        from {{ cells }}
    ),

    margins_needed as (
        select
            cell_levels.*,
            if(levels.is_by_stratum, cell_levels.stratum_id, 0) as margin_stratum_id
        from cell_levels
        inner join {{ ref('study_levels') }} as levels using (factor, level)
    ),

    estimated as (
        select * from {{ targets }}
        where exclusion is null
    ),

    cell_shares as (
        select
            estimated.target_id,
            margins_needed.block_id,
            margins_needed.cell_id,
            any_value(margins_needed.group_share) * product(marginals.share) as share
        from estimated
        inner join margins_needed on estimated.model_id = margins_needed.model_id
        inner join {{ areas_in_batch(ref('marginals')) }} as marginals
            on
                estimated.area_code = marginals.area_code
                and margins_needed.factor = marginals.factor
                and margins_needed.margin_stratum_id = marginals.stratum_id
                and margins_needed.level = marginals.level
        group by all
    ),

    -- The intercept and the survey's risk groups are the same in every area.
    common as (
        select
            model_id,
            block_id,
            min(cell_id) as first_cell_id,
            list(group_share order by cell_id) as shares
        from {{ cells }}
        where kind != 'age_sex' and len(factors) = 0
        group by all
    )

    select
        target_id,
        block_id,
        min(cell_id) as first_cell_id,
        list(share order by cell_id) as shares
    from cell_shares
    group by all
    union all
    select
        estimated.target_id,
        common.block_id,
        common.first_cell_id,
        common.shares
    from estimated
    inner join common on estimated.model_id = common.model_id
{%- endmacro %}
