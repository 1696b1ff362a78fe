-- Spiegelhalter's (2005) funnel for a ratio of observed to usual counts, on the square-root scale. An earlier year has
-- no head counts of its own. Its usual register is today's usual rate on that year's list, at that year's median level.
with registers as (
    select
        registers.*,
        fits.width,
        fits.usual * registers.list_size / latest.list_size as at_todays_rate
    from {{ ref('stg_registers') }} as registers
    inner join {{ ref('usual_fits') }} as fits using (condition, area_code)
    inner join {{ ref('stg_registers') }} as latest using (condition, area_code)
    cross join {{ ref('study') }} as study
    where
        latest.is_latest
        and registers.period_end <= latest.period_end
        and registers.register between study.withhold_below and registers.list_size
),

years as (
    select
        *,
        at_todays_rate * if(is_latest, 1, median(register / at_todays_rate) over periods) as usual
    from registers
    window periods as (partition by condition, period_end)
    qualify usual > 0
),

spreads as (
    select
        years.condition,
        years.period_end,
        {{ between_variance('years.register', 'years.usual', 'years.width') }} as between_variance
    from years
    cross join {{ ref('study') }} as study
    group by years.condition, years.period_end
)

select
    condition,
    period_end,
    years.area_code,
    years.period,
    years.is_latest,
    years.usual,
    spreads.between_variance,
    years.register / years.usual as relative_ratio,
    {{ poisson_z('years.register', 'years.usual') }} as poisson_z,
    sqrt(1 / (4 * years.usual) + spreads.between_variance * pow(years.width, 2)) as spread,
    (sqrt(relative_ratio) - 1) / spread as z
from years
inner join spreads using (condition, period_end)
