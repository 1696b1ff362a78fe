{#- With the published totals, a term's odds ratios or its test can give back the outcomes of a very small group. -#}

{#- The rows of `tests`, without the figures of those terms. -#}
{% macro tests_without_small_terms(tests) -%}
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
        left join {{ ref('risk_small_terms') }} as small using (condition, term)
    )
{%- endmacro %}


{#-
The rows of `fits`, less all of a complete model with such a term. Its intercept may be the small group's own, and its
other figures, set against the totals, could isolate that group.
-#}
{% macro models_without_small_terms(fits) -%}
    (
        select fits.*
        from {{ fits }} as fits
        anti join {{ ref('risk_small_terms') }} as small
            on fits.condition = small.condition and fits.model = 'complete' and small.is_in_complete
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
