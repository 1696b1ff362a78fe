{%- set least_tau, narrow_spread = 0.4, 0.15 -%}
-- How far each register's usual sizes can be trusted. Areas that are all alike cannot be put in order, and that is no
-- fault if their registers lie close to the usual ones.
with compared as (
    select
        condition,
        count(*) as areas_compared
    from {{ ref('base_comparison') }}
    where is_compared and not is_of_others
    group by all
),

fits as (
    select
        condition,
        count(*) as areas_fitted,
        any_value(fits.held_out_tau) as held_out_tau,
        any_value(traits.held_out_level) as held_out_level,
        any_value(traits.allows_for) as allows_for,
        2 * sqrt(any_value(scores.between_variance)) as spread
    from {{ ref('usual_fits') }} as fits
    inner join {{ ref('area_traits') }} as traits using (area_code)
    inner join {{ ref('funnel_scores') }} as scores using (condition, area_code)
    where scores.is_latest
    group by all
)

select
    condition,
    compared.areas_compared,
    fits.* exclude (condition),
    case
        when fits.areas_fitted is null
            then format(
                'It takes {} areas with a register and data on their people to say what is usual.', study.fewest_areas
            )
        when fits.held_out_tau < {{ least_tau }} and fits.spread > {{ narrow_spread }}
            then 'Age and risk factors explain too little of this register to say which areas are low.'
    end as no_signal_reason
from compared
left join fits using (condition)
cross join {{ ref('study') }} as study
