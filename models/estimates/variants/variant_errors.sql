{{ batched_by('variant_batches') }}

-- Each variant's cases and errors, by the steps that give today's. It takes today's shifts and withheld areas.
-- Its id is its period. A group has a second, below zero, in which its people have the standard ages and sexes.
{%- set cells, waves = ref('risk_cells'), ref('risk_waves') %}
with coefficients as (
    select * replace (coalesce(root, partial_root) as root) from {{ ref('applied_coefficients') }}
),

today as materialized (
    select * from {{ areas_in_batch(ref('stratum_estimates')) }}
    where model_id in (select variants.model_id from {{ ref('variant_models') }} as variants)
),

group_shares as materialized ({{ group_shares() }}),

variant_marginals as ({{ variant_marginals() }}),

variant_targets as materialized (
    select
        targets.* exclude (target_id),
        targets.target_id as today_id,
        variants.variant_id,
        variants.group_id,
        variants.kind,
        variants.name,
        row_number() over (order by targets.target_id, variants.variant_id)::integer as target_id
    from {{ areas_in_batch(ref('targets')) }} as targets
    inner join {{ ref('variant_models') }} as variants using (model_id)
    semi join today on targets.target_id = today.target_id
    where variants.kind != 'group' or (targets.area_code, variants.variant_id) in (
        select
            group_shares.area_code,
            group_shares.variant_id
        from group_shares
    )
),

variant_shares as materialized (
    {{ block_shares_of('variant_targets', cells, 'variant_marginals', ['area_code', 'variant_id']) }}
),

variant_products as materialized (
    {{ block_products('variant_targets', 'variant_shares', cells, waves, has_offsets=true) }}
),

shifted as materialized (
    select
        targets.model_id,
        targets.condition,
        targets.today_id,
        targets.variant_id,
        targets.kind,
        targets.name,
        risks.target_id,
        risks.stratum_id,
        today.cases as cases_today,
        risks.prevalence as unshifted_risk,
        today.people * if(targets.kind = 'group', group_shares.share, 1) as people,
        if(
            today.risk = today.unshifted_risk,
            risks.prevalence,
            {{ expit(logit('risks.prevalence') ~ ' + ' ~ logit('today.risk') ~ ' - ' ~ logit('today.unshifted_risk')) }}
        ) as risk
    from ({{ stratum_prevalence('variant_products', cells, waves) }}) as risks
    inner join variant_targets as targets using (target_id)
    inner join today on targets.today_id = today.target_id and risks.stratum_id = today.stratum_id
    left join group_shares
        on
            targets.area_code = group_shares.area_code
            and targets.variant_id = group_shares.variant_id
            and risks.stratum_id = group_shares.stratum_id
),

-- A stratum's groups are scaled to add up to its estimate.
grouped as materialized (
    select * replace (
        least(risk * cases_today / sum(people * risk) over (partition by today_id, name, stratum_id), 1 - 1e-15) as risk
    )
    from shifted
    where kind = 'group' and people > 0
),

group_lists as materialized (
    select
        target_id,
        sum(people) as everyone,
        list(stratum_id) as stratum_ids,
        list(people) as stratum_people,
        list(people * risk) as stratum_cases
    from grouped
    group by all
),

periods as not materialized (
    select
        *,
        variant_id as period_id
    from shifted
    where kind != 'group'
    union all by name
    select
        *,
        variant_id as period_id
    from grouped
    union all by name
    select
        grouped.* replace (group_lists.everyone * weights.standard_weight / weights.sexes as people),
        -grouped.variant_id as period_id
    from grouped
    inner join group_lists using (target_id)
    inner join {{ ref('study_strata') }} using (stratum_id)
    inner join {{ ref('standard_weights') }} as weights using (condition, age_band)
),

strata as not materialized (
    select
        *,
        false as is_raked
    from ({{ with_age_sex_cells('periods') }})
),

gradients as (
    {{ target_gradients('strata', 'variant_shares', 'variant_products', 'coefficients', cells, waves) }}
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
    inner join errors as unmoved on own.today_id = unmoved.today_id and unmoved.kind = 'today'
    where own.kind in ('what_if', 'attributable')
)

select * exclude (target_id, today_id, kind, weight) from differences
union all by name
select
    errors.* exclude (target_id, today_id, kind),
    group_lists.* exclude (target_id, everyone)
from errors
left join group_lists on errors.target_id = group_lists.target_id and errors.period_id > 0
where errors.kind = 'group'
