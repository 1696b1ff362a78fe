-- Every estimate's and forecast's limits: for the model's average, for the area itself, and for a count of its people.
with adjustments as (
    select
        methods.model_id,
        spreads.*
    from {{ ref('measured_spreads') }} as spreads
    inner join {{ ref('condition_methods') }} as methods using (condition)
),

-- The survey or the rates describe a whole country. The study's is that, unless it is only a handful of areas, or its
-- tables have far more places.
totals as not materialized (
    select
        totals.*,
        coalesce(
            (select count(*) from {{ ref('base_areas') }}) >= 10 and countries.population_coverage * reach.share > 0.5,
            false
        ) as is_whole
    from {{ ref('area_totals') }} as totals
    left join {{ ref('area_estimates') }} as countries
        on
            totals.condition = countries.condition
            and totals.area_level = countries.area_level
            and countries.area_level = 'country'
    cross join {{ ref('study_reach') }} as reach
),

variances as (
    {{ with_unexplained('totals', 'adjustments', ref('multilevel_fits'), ref('region_effects')) }}
),

rates as (
    select
        *,
        cases / people as prevalence,
        sqrt(model_variance) / people as model_standard_error,
        sqrt(variance) / people as standard_error
    from variances
),

limits as (
    select
        *,
        {%- for prefix in ['model_', ''] %}
            {{ logit_limit('prevalence', prefix ~ 'standard_error', '-t_quantile') }} as {{ prefix }}lower_95,
            {{ logit_limit('prevalence', prefix ~ 'standard_error', 't_quantile') }} as {{ prefix }}upper_95,
        {%- endfor %}
        {{ chance_variance('slope') }} / (people * people * prevalence * (1 - prevalence)) as chance
    from rates
)

select
    limits.model_id,
    limits.condition,
    limits.period_id,
    limits.area_level,
    limits.area_code,
    limits.prevalence,
    limits.model_standard_error,
    limits.model_lower_95,
    limits.model_upper_95,
    limits.standard_error,
    limits.lower_95,
    limits.upper_95,
    {%- for limit, side in [('lower_95', -1), ('upper_95', 1)] %}
        if(
            study.prediction_intervals and study.has_head_counts,
            {{ limit_with_chance('limits.prevalence', 'limits.' ~ limit, 'limits.chance', side) }},
            null
        ) as prediction_{{ limit }},
    {%- endfor %}
    limits.area_error_source,
    limits.people,
    limits.slope,
    limits.chance,
    limits.unexplained_variance / pow(limits.slope, 2) as area_variance,
    concat_ws(
        ' ',
        case limits.area_error_source
            when 'survey' then 'The limits allow for how much areas differ, as the survey shows it.'
            when 'survey and assumed'
                then 'The limits allow for how much the survey''s areas differ, and assume how much smaller ones do.'
            when 'registers' then 'The limits allow for how much areas differ, as their registers show it.'
            when 'assumed' then 'The limits allow for an assumed difference between areas.'
            else 'This is the whole population that the source describes, so its only error is the source''s own.'
        end,
        case
            when limits.standard_error is null then 'There are no limits, since some printed figures have none.'
            when limits.model_variance is null
                then 'The printed figures'' own error is left out, since some of them have no limits.'
            when methods.is_published then 'The covariance is rebuilt from printed limits.'
        end
    ) as interval_note
from limits
inner join {{ ref('condition_methods') }} as methods using (model_id)
cross join {{ ref('study') }} as study
