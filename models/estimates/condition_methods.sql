{{ config(materialized='view') }}

-- What goes into each condition's estimates.
select
    conditions.condition,
    conditions.is_published,
    conditions.is_raked as asks_for_raking,
    case
        when conditions.is_by_proxy then 'proxy'
        when conditions.is_multilevel then 'multilevel'
        else 'independent'
    end as unraked,
    conditions.has_area_effects or missed.condition is not null or conditions.is_benchmarked as has_shifts
from {{ ref('study_conditions') }} as conditions
left join {{ ref('risk_adjustments') }} as missed
    on conditions.condition = missed.condition and missed.adjustment = 'false_negatives'
