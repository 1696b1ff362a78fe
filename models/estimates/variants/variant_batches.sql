{#- A group has two periods. The batches are twice as large as today's, since each is slow to plan. -#}
{%- set passes -%}
    select coalesce(sum(if(kind = 'group', 2, 1)) // count(distinct model_id) // 2, 0) + 1
    from {{ ref('variant_models') }}
{%- endset -%}
{{ batches_for(ref('risk_cells'), passes) }}
