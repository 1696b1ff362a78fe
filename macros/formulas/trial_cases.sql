{#-
Each target's people and cases, and their gradients, under models other than the study's own. It takes the very steps
that give the estimates.
-#}
{% macro trial_cases(targets, coefficients, cells, waves, has_offsets=false) -%}
    with trial_strata as materialized (
        select
            *,
            0 as period_id
        from ({{ strata_of(targets, cells) }})
    ),

    trial_shares as materialized (
        {{ block_shares_of(targets, cells) }}
    ),

    trial_products as materialized (
        {{ block_products(targets, 'trial_shares', cells, waves, has_offsets) }}
    ),

    trial_gradients as (
        {{ case_gradients('trial_strata', 'trial_shares', 'trial_products', cells, waves) }}
    ),

    trial_totals as (
        select
            target_id,
            strata.area_code,
            sum(strata.people) as people,
            sum(strata.people * risks.prevalence) as cases,
            -- How the cases move if the log odds of whole strata are shifted.
            sum(strata.people * risks.prevalence * (1 - risks.prevalence)) as shift_slope
        from trial_strata as strata
        inner join ({{ stratum_prevalence('trial_products', cells, waves) }}) as risks using (target_id, stratum_id)
        group by all
    )

    select
        trial_totals.*,
        vectors.model_id,
        vectors.gradients
    from trial_totals
    inner join ({{ gradient_vectors('trial_gradients', coefficients, ['target_id']) }}) as vectors using (target_id)
{%- endmacro %}
