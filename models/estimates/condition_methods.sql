{{ config(materialized='view') }}

-- What goes into each condition's estimates, in the words of their `method` column.
select
    conditions.condition,
    conditions.is_raked as asks_for_raking,
    if(conditions.is_by_proxy, 'proxy', 'independent') as unraked,
    concat(
        if(conditions.has_area_effects, ', area effects', ''),
        if(missed.condition is not null, ', false negatives', ''),
        if(conditions.is_benchmarked, ', benchmarked', '')
    ) as shifts
from {{ ref('study_conditions') }} as conditions
left join {{ ref('risk_adjustments') }} as missed
    on conditions.condition = missed.condition and missed.adjustment = 'false_negatives'
