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
