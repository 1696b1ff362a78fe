{% macro expit(log_odds) -%}
    1 / (1 + exp(-({{ log_odds }})))
{%- endmacro %}


{% macro logit(proportion) -%}
    ln({{ proportion }} / (1 - {{ proportion }}))
{%- endmacro %}


{#- A delta-method limit, worked on the logit scale so that it stays between 0 and 1. -#}
{% macro logit_limit(prevalence, standard_error, quantile) -%}
    {{ expit(
        logit(prevalence) ~ ' + ' ~ quantile ~ ' * ' ~ standard_error
        ~ ' / (' ~ prevalence ~ ' * (1 - ' ~ prevalence ~ '))'
    ) }}
{%- endmacro %}


{#-
A `limit` for an area's risk, widened for a count of its people, whose variance is `chance` x p (1 - p). That is taken at
the limit, which keeps a small count's skew, and lets a count of none lie within.
-#}
{% macro limit_with_chance(prevalence, limit, chance, side) -%}
    if({{ limit }} is null, null, least(greatest(
        {{ prevalence }} + {{ side }} * sqrt(
            pow({{ limit }} - {{ prevalence }}, 2) + pow({{ z_95() }}, 2) * {{ chance }} * {{ limit }} * (1 - {{ limit }})
        ), 0
    ), 1))
{%- endmacro %}


{% macro z_95() -%}
    1.959963984540054
{%- endmacro %}


{% macro z_998() -%}
    3.090232306167813
{%- endmacro %}
