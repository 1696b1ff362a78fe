-- Every pair of a condition and a base area, with the reason if it cannot be estimated.
with models as (
    select distinct
        condition,
        model_id
    from {{ ref('risk_cells') }}
),

model_factors as (
    select distinct
        condition,
        unnest(factors) as factor
    from {{ ref('risk_cells') }}
),

populations as (
    select
        condition,
        area_code,
        sum(people) as population,
        list(stratum_id) as strata
    from {{ ref('stratum_populations') }}
    group by all
),

known as (
    select
        area_code,
        factor,
        list(distinct stratum_id) as strata,
        min(coverage) as coverage
    from {{ ref('marginals') }}
    group by all
),

coverage as (
    select
        populations.condition,
        populations.area_code,
        min(known.coverage) as lsoa_coverage,
        list_sort(list(model_factors.factor) filter (
            where known.strata is null or not (known.strata = [0] or list_has_all(known.strata, populations.strata))
        )) as missing_factors
    from populations
    inner join model_factors on populations.condition = model_factors.condition
    left join known on populations.area_code = known.area_code and model_factors.factor = known.factor
    group by all
),

areas as (
    select
        area_code,
        area_code in (select counts.area_code from {{ ref('age_sex_counts') }} as counts) as has_counts,
        area_code in (select homes.area_code from {{ ref('patient_homes') }} as homes) as has_homes
    from {{ ref('base_areas') }}
)

select
    models.model_id,
    models.condition,
    areas.area_code,
    coverage.missing_factors,
    row_number() over (order by models.model_id, areas.area_code)::integer as target_id,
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
cross join areas
left join populations on models.condition = populations.condition and areas.area_code = populations.area_code
left join coverage on models.condition = coverage.condition and areas.area_code = coverage.area_code
