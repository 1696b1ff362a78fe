{#- The batches are twice as large as today's, since each is slow to plan. -#}
{%- set passes -%}
    select greatest(sum(greatest(len(periods_with_limits), 1)) // count(distinct model_id) // 2, 1)
    from {{ ref('variant_models') }}
{%- endset -%}
{{ batches_for(ref('risk_cells'), passes) }}
