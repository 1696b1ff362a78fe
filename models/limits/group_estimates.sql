-- Each area's groups, with their errors on the log odds. A group holds only some of the area's places, so less of what
-- the model does not know averages out. That excess is the group's own, and the rest it shares with the others.
with summed as (
    select
        strata.model_id,
        strata.group_id,
        strata.area_level,
        strata.area_code,
        sum(strata.people) as people,
        sum(strata.cases) as cases,
        sum(strata.cases) / sum(strata.people) as prevalence,
        {{ standardised_prevalence('strata', 'weights') }} as standardised_prevalence
    from {{ ref('group_strata') }} as strata
    inner join {{ ref('study_strata') }} using (stratum_id)
    inner join {{ ref('standard_weights') }} as weights using (condition, age_band)
    group by all
),

described as (
    select
        summed.*,
        variants.* exclude (model_id, group_id, kind, label, factors, periods_with_limits),  -- noqa: RF02
        summed.people / sum(summed.people) over (
            partition by summed.model_id, summed.area_level, summed.area_code, variants.name
        ) as share,
        -- One small group would follow from the others, or from the other areas of its level.
        min(summed.cases) over (partition by variants.name, summed.area_level) >= study.withhold_below as is_shown,
        case
            when not variants.is_told_apart
                then format('The model has no {}, so it cannot tell the levels apart.', variants.factor)
            when
                summed.area_level = 'country' or variants.within_level is not null
                or (select count(*) = 1 from {{ ref('base_areas') }}) then null
            when
                (len(variants.factors) < 2 and variants.unraked != 'multilevel')
                or (summed.area_level = study.base_level and not variants.is_by_place)
                then 'Its gradient would only repeat the model''s, since nothing local goes into it.'
        end as gradient_note
    from summed
    inner join {{ ref('variant_models') }} as variants using (model_id, group_id)
    cross join {{ ref('study') }} as study
),

of_base_areas as (
    select
        limits.model_id,
        avg(limits.area_variance) as variance
    from {{ ref('area_limits') }} as limits
    inner join {{ ref('study') }} as study on limits.area_level = study.base_level
    where limits.period_id = 0
    group by all
),

-- With registrations, a group has nearly all of an area's base areas, but only its share of their homes.
variances as (
    select
        described.*,
        limits.area_variance as shared_variance,
        pow(whole.slope, 2) / whole.slope_squares as base_areas,
        greatest(
            base_areas * crude.slope_squares / pow(crude.slope, 2),
            if(described.is_by_place and study.has_registrations, least(1 / described.share, 20), 1)
        ) as times_fewer,
        case
            when limits.area_error_source != 'none'
                then {{ averaged('limits.area_variance', '1 / times_fewer') }} - limits.area_variance
            -- Only a survey describes the whole population's groups, and only by its model's own levels.
            when described.is_fitted and described.is_in_model and described.part is null then 0
            else {{ averaged('of_base_areas.variance', 'greatest(base_areas / times_fewer, 1)') }}
        end as own_variance,
        {%- for name in ['crude', 'standard'] %}
            1 / ({{ name }}.cases * (1 - {{ name }}.cases / {{ name }}.people)) as {{ name }}_scale,
            {{ name }}.slope * {{ name }}_scale as {{ name }}_slope,
            nullif(
                coalesce(if(described.has_covariance, {{ name }}.model_variance, null), 0) * pow({{ name }}_scale, 2)
                + (shared_variance + own_variance) * pow({{ name }}_slope, 2), 0
            ) as {{ name }}_variance,
        {%- endfor %}
        crude.t_quantile
    from described
    inner join of_base_areas using (model_id)
    inner join {{ ref('area_totals') }} as whole using (model_id, condition, area_level, area_code)
    inner join {{ ref('area_limits') }} as limits using (model_id, condition, period_id, area_level, area_code)
    inner join {{ ref('variant_totals') }} as crude using (model_id, area_level, area_code)
    inner join {{ ref('variant_totals') }} as standard using (model_id, area_level, area_code)
    cross join {{ ref('study') }} as study
    where
        described.is_shown
        and whole.period_id = 0 and crude.period_id = described.group_id and standard.period_id = -described.group_id
),

shown as (
    select
        *,
        sqrt(crude_variance) * prevalence * (1 - prevalence) as crude_error,
        sqrt(standard_variance) * standardised_prevalence * (1 - standardised_prevalence) as standard_error
    from variances
    where (condition, area_level, area_code) in (
        select
            estimates.condition,
            estimates.area_level,
            estimates.area_code
        from {{ ref('area_estimates') }} as estimates
    )
)

select
    *,  -- noqa: AM04
    {{ logit_limit('prevalence', 'crude_error', '-t_quantile') }} as lower_95,
    {{ logit_limit('prevalence', 'crude_error', 't_quantile') }} as upper_95,
    {{ logit_limit('standardised_prevalence', 'standard_error', '-t_quantile') }} as standardised_lower_95,
    {{ logit_limit('standardised_prevalence', 'standard_error', 't_quantile') }} as standardised_upper_95
from shown
