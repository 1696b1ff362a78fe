{#- With the published totals, a term's odds ratios or its test can give back the outcomes of a very small group. -#}

{#- The rows of `tests`, without the figures of those terms. `is_needed` picks any that the estimates rest on. -#}
{% macro tests_without_small_terms(tests, is_needed='false') -%}
    (
        select
            tests.* replace (
                if(small.term is null, tests.f_statistic, null) as f_statistic,
                if(small.term is null, tests.p_value, null) as p_value,
                if(small.term is null, tests.adjusted_p_value, null) as adjusted_p_value,
                if(small.term is null, tests.refusal, 'withheld, since one of its groups is very small.') as refusal
            ),
            small.term is not null as is_withheld
        from {{ tests }} as tests
        left join {{ ref('risk_small_terms') }} as small
            on tests.condition = small.condition and tests.term = small.term and not ({{ is_needed }})
    )
{%- endmacro %}


{#-
The rows of risk_performance whose model has no such term. Steps of a curve, set against the totals by age and sex,
could isolate its people.
-#}
{% macro curves_without_small_terms() -%}
    (
        select performance.*
        from {{ ref('risk_performance') }} as performance
        anti join {{ ref('risk_small_terms') }} as small
            on
                performance.condition = small.condition
                and if(performance.model = 'local', small.is_in_local, small.is_in_complete)
    )
{%- endmacro %}


{#- The rows of `groups`, less all of a `model` that has a very small one, since the others would give it back. -#}
{% macro risk_groups_of_enough(groups, model) -%}
    select
        own.*,
        study.is_synthetic
    from {{ groups }} as own
    cross join {{ ref('study') }} as study
    qualify min(own.respondents) over (partition by own.condition, own.{{ model }}) >= study.fewest_respondents
    order by own.condition, own.{{ model }}, own.risk_group
{%- endmacro %}
