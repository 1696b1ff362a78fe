-- All areas share one set of coefficients, so their errors move together:
-- a larger area sums the gradients of its base areas, never their variances. Integer keys keep that sum fast.
with links as materialized (
    {{ links_to_larger_areas() }}
),

larger_areas as (
    {{ numbered_areas_of('links') }}
),

parts as (
    select
        base.model_id,
        base.period_id,
        links.area_id,
        links.fraction * unnest(base.gradients) as gradient,
        generate_subscripts(base.gradients, 1)::integer as parameter
    from {{ ref('case_gradients') }} as base
    inner join links on base.area_code = links.base_area_code
),

larger_vectors as materialized (
    {{ gradient_vectors('parts', ref('applied_coefficients'), ['period_id', 'area_id']) }}
),

vectors as (
    select
        larger_vectors.* exclude (area_id),
        larger_areas.* exclude (area_id)
    from larger_vectors
    inner join larger_areas using (area_id)
    union all by name
    select
        base.model_id,
        base.period_id,
        base.area_code,
        base.gradients,
        study.base_level as area_level
    from {{ ref('case_gradients') }} as base
    cross join {{ ref('study') }} as study
)

select * from ({{ delta_variances('vectors', ref('applied_coefficients')) }})
