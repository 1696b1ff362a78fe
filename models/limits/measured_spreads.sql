{{ config(materialized='view') }}

-- The survey's adjustments, and for a published model the scatter of its registers, beyond chance. That allows for age
-- alone, since whatever else the usual register allows for is missing from the estimates. Its variance is of the root
-- of a ratio, which is a quarter of the ratio's own.
with registers as (
    select
        condition,
        fits.register,
        fits.usual_by_age * median(fits.register / fits.usual_by_age) over (partition by condition) as by_age
    from {{ ref('usual_fits') }} as fits
    inner join {{ ref('condition_methods') }} as methods using (condition)
    inner join {{ ref('condition_doubts') }} as doubts using (condition)
    where fits.area_code is not null and methods.is_published and not doubts.is_ratio_implausible
),

scatters as (
    select
        registers.condition,
        4 * {{ between_variance('registers.register', 'registers.by_age') }} as relative_variance
    from registers
    cross join {{ ref('study') }} as study
    where registers.by_age > 0
    group by registers.condition
    having relative_variance > 0
)

select * from {{ ref('risk_adjustments') }}  -- noqa: AM04
union all by name
select
    condition,
    'register_variance' as adjustment,
    study.base_level as subject,
    scatters.relative_variance * pow(sum(totals.cases) / sum(totals.slope), 2) as estimate
from scatters
inner join {{ ref('area_totals') }} as totals using (condition)
inner join {{ ref('study') }} as study on totals.area_level = study.base_level
where totals.period_id = 0
group by condition, study.base_level, scatters.relative_variance
