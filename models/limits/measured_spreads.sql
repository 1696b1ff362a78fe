{{ config(materialized='view') }}

-- The survey's adjustments, and for a published model the scatter of its registers. That is the funnel's, which allows
-- for age and leaves out chance. Its variance is of the root of a ratio, which is a quarter of the ratio's own.
with scatters as (
    select
        condition,
        4 * any_value(scores.between_variance) as relative_variance
    from {{ ref('funnel_scores') }} as scores
    inner join {{ ref('condition_methods') }} as methods using (condition)
    inner join {{ ref('condition_doubts') }} as doubts using (condition)
    where methods.is_published and not doubts.is_ratio_implausible
    group by all
    having count(*) >= 30 and relative_variance > 0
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
