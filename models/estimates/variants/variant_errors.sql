{{ batched_by('variant_batches') }}

-- Each variant's cases and errors, by the steps that give today's. It takes today's shifts and withheld areas.
-- Its id is its period. A group has a second, below zero, in which its people have the standard ages and sexes.
{%- set cells, waves = ref('risk_cells'), ref('risk_waves') %}
{%- set wanted = 'list_contains(periods_with_limits, period_id)' %}
with coefficients as (
    select * replace (coalesce(root, partial_root) as root) from {{ ref('applied_coefficients') }}
),

today as materialized (
    select
        estimates.* exclude (condition, area_code, share, is_raked, independent_risk, register_cases),  -- noqa: RF02
        weights.standard_weight / weights.sexes as standard_share,
        {{ logit('estimates.risk') }} - {{ logit('estimates.unshifted_risk') }} as shift
    from ({{ with_age_sex_cells(areas_in_batch(ref('stratum_estimates'))) }}) as estimates
    inner join {{ ref('study_strata') }} using (stratum_id)
    inner join {{ ref('standard_weights') }} as weights using (condition, age_band)
    where estimates.model_id in (select variants.model_id from {{ ref('variant_models') }} as variants)
),

variant_targets as materialized (
    {{ variant_targets_of('today') }}
),

{{ trial_steps('variant_targets', cells, waves, has_offsets=true, of_variants=true) }},

shifted as materialized (
    select
        today.* exclude (target_id, people, unshifted_risk, risk, shift),  -- noqa: RF02
        risks.target_id,
        targets.variant_id,
        targets.group_id,
        targets.grouping_id,
        targets.population,
        targets.periods_with_limits,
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
    select
        * exclude (risk),
        least(risk * cases / sum(people * risk) over (partition by grouping_id, stratum_id), 1 - 1e-15) as risk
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
    select  -- noqa: AM07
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
    {{ target_gradients('strata', 'trial_blocks', 'trial_products', 'coefficients', cells, waves, wanted=wanted) }}
),

errors as materialized (
    select
        errors.*,
        variant_targets.kind,
        variant_targets.group_id,
        variant_targets.today_id
    from ({{ errors_of('gradients', 'variant_targets', 'coefficients', ref('region_effects')) }}) as errors
    inner join variant_targets using (target_id)
)

select * from ({{ differences_from_today('errors') }})  -- noqa: AM04
union all by name
select
    errors.* exclude (target_id, today_id, kind),  -- noqa: RF02
    group_lists.* exclude (target_id)  -- noqa: RF02
from errors
left join group_lists on errors.target_id = group_lists.target_id and errors.period_id > 0
where errors.kind = 'group'
