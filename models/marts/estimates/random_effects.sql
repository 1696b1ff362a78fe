-- An effect's error is its own, its parent's and that of the coefficients. An area with no respondents has its level's.
with effects as (
    select * from {{ ref('multilevel_fits') }}
    where area_level is not null
),

vectors as (
    select
        model_id,
        area_level,
        area_code,
        loadings as gradients
    from effects
    where area_code is not null
),

shared as (
    {{ coefficient_errors('vectors', coefficients_in(ref('multilevel_fits'))) }}
)

select
    levels.condition,
    areas.area_key,
    areas.area_level,
    areas.area_code,
    own.respondents,
    levels.error as level_standard_deviation,
    areas.is_apportioned,
    areas.is_synthetic,
    coalesce(own.effect, 0) as effect,
    coalesce(
        sqrt(pow(own.error, 2) + pow(own.parent_loading, 2) + {{ sum_of_squares('shared.coefficient_errors') }}),
        levels.error
    ) as standard_error,
    own.effect is null as is_unsurveyed
from effects as levels
inner join {{ ref('area_tree') }} as areas on levels.area_level = areas.area_level
left join effects as own
    on levels.model_id = own.model_id and areas.area_level = own.area_level and areas.area_code = own.area_code
left join shared
    on
        own.model_id = shared.model_id
        and own.area_level = shared.area_level
        and own.area_code = shared.area_code
where levels.area_code is null
order by levels.condition, areas.area_level, areas.area_code
