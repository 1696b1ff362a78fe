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


{% macro z_95() -%}
    1.959963984540054
{%- endmacro %}


{% macro z_998() -%}
    3.090232306167813
{%- endmacro %}
