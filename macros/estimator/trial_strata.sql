{#- Named steps for targets other than the study's own: their `trial_blocks`, and those blocks' `trial_products`. -#}
{% macro trial_steps(targets, cells, waves, has_offsets=false, of_variants=false) -%}
    trial_shares as materialized (
        {{ block_shares_of(targets, cells, of_variants) }}
    ),

    trial_blocks as materialized (
        {{ block_transforms('trial_shares', cells, waves) }}
    ),

    trial_products as materialized (
        {{ block_products(targets, 'trial_blocks', cells, waves, has_offsets) }}
    )
{%- endmacro %}


{#- The strata of models other than the study's own, as `target_gradients` takes them: today's, with no shift. -#}
{% macro trial_strata(targets, products, cells, waves) -%}
    select
        strata.*,
        0 as period_id,
        false as is_raked,
        risks.prevalence as unshifted_risk,
        risks.prevalence as risk,
        null::double as missed_error
    from ({{ strata_of(targets, cells) }}) as strata
    inner join ({{ stratum_prevalence(products, cells, waves) }}) as risks using (target_id, stratum_id)
{%- endmacro %}
