{{ batched_by('variant_batches') }}

-- Each variant's cases and errors, by the steps that give today's. It takes today's shifts and withheld areas.
-- Its id is its period. A group has a second, below zero, in which its people have the standard ages and sexes.
{%- set cells, waves = ref('risk_cells'), ref('risk_waves') %}
with coefficients as (
    select * replace (coalesce(root, partial_root) as root) from {{ ref('applied_coefficients') }}
),

today as materialized (
    select
        estimates.* exclude (condition, area_code, share, is_raked, independent_risk, register_cases),
        weights.standard_weight / weights.sexes as standard_share,
        {{ logit('estimates.risk') }} - {{ logit('estimates.unshifted_risk') }} as shift
    from ({{ with_age_sex_cells(areas_in_batch(ref('stratum_estimates'))) }}) as estimates
    inner join {{ ref('study_strata') }} using (stratum_id)
    inner join {{ ref('standard_weights') }} as weights using (condition, age_band)
    where estimates.model_id in (select variants.model_id from {{ ref('variant_models') }} as variants)
),

group_homes as materialized (
    select
        homes.area_code,
        variant_id,
        variants.part,
        sum(homes.patients) / sum(sum(homes.patients)) over (partition by homes.area_code, variants.name) as share
    from {{ areas_in_batch(ref('group_homes')) }} as homes
    inner join {{ ref('study_variants') }} as variants using (variant_id)
    group by homes.area_code, variant_id, variants.name, variants.part
),

-- Each group's share of everyone, as stratum 0, or else of each stratum.
group_shares as (
    select
        marginals.area_code,
        variants.variant_id,
        list(marginals.stratum_id) as share_strata,
        list(marginals.share) as shares
    from {{ areas_in_batch(ref('marginals')) }} as marginals
    inner join {{ ref('study_variants') }} as variants using (factor, level)
    where variants.part is null and marginals.share > 0
    group by all
    union all
    select
        area_code,
        variant_id,
        [0] as share_strata,
        [share] as shares
    from group_homes
    where part is not null
),

variant_targets as materialized (
    select
        targets.* exclude (target_id),
        targets.target_id as today_id,
        variants.variant_id,
        variants.group_id,
        variants.kind,
        group_shares.share_strata,
        group_shares.shares,
        if(variants.is_by_place and group_homes.share > 0, variants.variant_id, 0) as home_group_id,
        dense_rank() over (order by targets.target_id, variants.name)::integer as grouping_id,
        row_number() over (order by targets.target_id, variants.name, variants.variant_id)::integer as target_id
    from {{ areas_in_batch(ref('targets')) }} as targets
    inner join {{ ref('variant_models') }} as variants using (model_id)
    left join group_shares using (area_code, variant_id)
    left join group_homes using (area_code, variant_id)
    semi join today on targets.target_id = today.target_id
    where variants.kind != 'group' or group_shares.shares is not null
),

{{ trial_steps('variant_targets', cells, waves, has_offsets=true, of_variants=true) }},

shifted as materialized (
    select
        today.* exclude (target_id, people, unshifted_risk, risk, shift),
        risks.target_id,
        targets.variant_id,
        targets.group_id,
        targets.grouping_id,
        targets.population,
        risks.prevalence as unshifted_risk,
        false as is_raked,
        if(
            targets.group_id = 0,
            1,
            targets.shares[if(targets.share_strata[1] = 0, 1, list_position(targets.share_strata, risks.stratum_id))]
        ) as share,
        today.people * share as people,
        if(today.shift = 0, risks.prevalence, {{ expit(logit('risks.prevalence') ~ ' + today.shift') }}) as risk
    from ({{ stratum_prevalence('trial_products', cells, waves) }}) as risks
    inner join variant_targets as targets using (target_id)
    inner join today on targets.today_id = today.target_id and risks.stratum_id = today.stratum_id
),

-- A stratum's groups are scaled to add up to its estimate.
grouped as materialized (
    select * replace (
        least(risk * cases / sum(people * risk) over (partition by grouping_id, stratum_id), 1 - 1e-15) as risk
    )
    from shifted
    where group_id > 0 and people > 0
),

group_lists as (
    select
        target_id,
        list(stratum_id) as stratum_ids,
        list(people) as stratum_people,
        list(people * risk) as stratum_cases
    from grouped
    group by all
),

strata as not materialized (
    select
        *,
        variant_id as period_id
    from shifted
    where group_id = 0
    union all by name
    select
        *,
        variant_id as period_id
    from grouped
    union all by name
    select
        * replace (population * share * standard_share as people),
        -variant_id as period_id
    from grouped
),

gradients as (
    {{ target_gradients('strata', 'trial_blocks', 'trial_products', 'coefficients', cells, waves) }}
),

errors as materialized (
    select
        errors.*,
        targets.kind,
        targets.group_id,
        targets.today_id
    from ({{ errors_of('gradients', 'variant_targets', 'coefficients', ref('region_effects')) }}) as errors
    inner join variant_targets as targets using (target_id)
),

-- `target_errors` has none for a model whose covariance is partial, so today is one of its variants.
unmoved as (
    select * from errors
    where kind = 'today'
    union all by name
    select
        * exclude (target_id),
        target_id as today_id
    from {{ areas_in_batch(ref('target_errors')) }}
    where period_id = 0 and model_id not in (select coefficients.model_id from coefficients where partial_root is not null)
),

-- A what-if's errors are those of its change in cases. An attributable fraction's are of the ratio to today's cases,
-- so they leave out whatever moves both alike.
differences as (
    select
        own.* exclude (slope, coefficient_errors, effect_errors),
        if(own.kind = 'what_if', 1, own.cases / unmoved.cases) as weight,
        own.slope - weight * unmoved.slope as slope,
        [z[1] - weight * z[2] for z in list_zip(own.coefficient_errors, unmoved.coefficient_errors)]
            as coefficient_errors,
        [
            own.effect_errors[place] - weight * unmoved.effect_errors[list_position(unmoved.effects, effect)]
            for effect, place in own.effects  -- noqa: RF02
        ] as effect_errors
    from errors as own
    inner join unmoved using (today_id)
    where own.kind in ('what_if', 'attributable')
)

select * exclude (target_id, today_id, kind, weight) from differences
union all by name
select
    errors.* exclude (target_id, today_id, kind),
    group_lists.* exclude (target_id)
from errors
left join group_lists on errors.target_id = group_lists.target_id and errors.period_id > 0
where errors.kind = 'group'
