-- The variants that each model is applied to. A what-if needs one of the model's own factors. A factor is known by
-- place if each zone lies wholly in one level, as with deprivation.
with zones as (
    select
        amounts.factor,
        min(amounts.level) = max(amounts.level) as is_in_one_level
    from {{ ref('zone_amounts') }} as amounts
    inner join {{ ref('study') }} as study on amounts.zone_code is distinct from study.country_code
    where
        amounts.amount > 0
        and (select count(variants.position) > 0 from {{ ref('study_variants') }} as variants)
    group by amounts.factor, amounts.zone_code
),

factors as (
    select
        factor,
        bool_and(is_in_one_level) as is_by_place
    from zones
    group by all
),

by_place as (
    select list(factor) filter (where is_by_place) as factors from factors
),

models as (
    select
        cells.model_id,
        cells.condition,
        list_sort(list_distinct(flatten(list(cells.factors)))) as factors,
        any_value(methods.unraked) as unraked,
        not bool_or(methods.is_published or methods.unraked = 'proxy') as is_fitted
    from {{ ref('risk_cells') }} as cells
    inner join {{ ref('condition_methods') }} as methods using (model_id)
    group by all
),

coefficients as (
    select
        model_id,
        bool_or(root is not null) as has_covariance,
        bool_or(partial_root is not null) as has_partial_covariance,
        bool_or(centre is not null) as has_covariates
    from {{ ref('applied_coefficients') }}
    group by all
),

pairs as (
    select
        models.*,
        variants.* exclude (is_asked, moved_factors, from_levels, to_levels, shares),  -- noqa: RF02
        coefficients.has_covariance,
        coefficients.has_partial_covariance,
        if(variants.kind = 'group', variants.variant_id, 0) as group_id,
        coalesce(list_contains(by_place.factors, variants.factor), false) as is_by_place,
        coalesce(list_contains(models.factors, variants.factor), false) as is_in_model,
        is_in_model or (is_by_place and (
            coefficients.has_covariates or list_has_any(models.factors, by_place.factors)
        )) as is_told_apart,
        variants.is_asked and is_told_apart as is_asked,
        variants.name = study.deprivation_factor and burdens.condition is not null as is_of_burden,
        list_has_any(models.factors, variants.moved_factors) as is_moved,
        -- Gradients are most of the work, so a group has only those that some published limit needs.
        case
            when variants.kind != 'group' then [variants.variant_id]
            when variants.is_asked and coefficients.has_covariance then [variants.variant_id, -variants.variant_id]
            when variants.is_asked or not conditions.is_ever_diagnosed or burdens.share_ill_now is not null
                then [-variants.variant_id]
            else []
        end as periods_with_limits
    from models
    inner join coefficients using (model_id)
    cross join {{ ref('study_variants') }} as variants
    cross join by_place
    cross join {{ ref('study') }} as study
    inner join {{ ref('study_conditions') }} as conditions on models.condition = conditions.condition
    left join {{ ref('study_burdens') }} as burdens on models.condition = burdens.condition
)

select * exclude (is_moved, is_of_burden) from pairs  -- noqa: AM04
qualify case kind
    when 'group' then is_asked or is_of_burden
    when 'today' then has_partial_covariance and bool_or(is_moved) over (partition by model_id)
    else is_moved
end
