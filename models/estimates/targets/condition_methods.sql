{{ config(materialized='view') }}

-- What goes into each condition's estimates.
select
    conditions.condition,
    models.model_id,
    conditions.is_published,
    conditions.is_raked as asks_for_raking,
    case
        when conditions.is_by_proxy then 'proxy'
        when conditions.is_multilevel then 'multilevel'
        else 'independent'
    end as unraked,
    conditions.has_area_effects or missed.condition is not null or conditions.is_benchmarked as has_shifts
from {{ ref('study_conditions') }} as conditions
inner join {{ ref('risk_coefficients') }} as models on conditions.condition = models.condition and models.parameter = 1
left join {{ ref('risk_adjustments') }} as missed
    on conditions.condition = missed.condition and missed.adjustment = 'false_negatives'
