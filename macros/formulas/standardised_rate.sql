{#- Byar's approximation to the Poisson limits of a count. `side` is -1 for the lower one and 1 for the upper. -#}
{% macro byar_limit(count, side) -%}
    {%- set n = count if side < 0 else '(' ~ count ~ ' + 1)' -%}
    if({{ n }} > 0, {{ n }} * pow(1 - 1 / (9 * {{ n }}) + {{ side }} * {{ z_95() }} / (3 * sqrt({{ n }})), 3), 0)
{%- endmacro %}


{#-
Aggregates over the age bands of one area: a directly standardised rate per 100,000.
Each band has `people` and a `standard_weight`. There is no rate unless every band has people.
-#}
{% macro standardised_rate(count) -%}
    if(
        sum(standard_weight) filter (where people > 0) > 1 - 1e-9,
        1e5 * sum(standard_weight * {{ count }} / nullif(people, 0)),
        null
    )
{%- endmacro %}


{#-
The limits of a `burden` row's years, or with the `suffix` "_rate" of their rates. Years lived with disability move as
the prevalence does, to `ratios` times themselves. Chance in the deaths joins that as a root sum of squares, by Dobson's
method. With under ten deaths his limits do not hold, so there are none.
-#}
{% macro burden_limits(burden, suffix, ratios, has_no_deaths) -%}
    {%- set yld, daly, deaths = burden ~ '.yld' ~ suffix, burden ~ '.daly' ~ suffix, burden ~ '.deaths' -%}
    {%- for limit, side in [('lower_95', -1), ('upper_95', 1)] %}
        {%- set ratio = ratios | replace('#', limit) %}
        {%- set value -%}
            {{ daly }} + {{ side }} * sqrt(pow({{ yld }} * ({{ ratio }} - 1), 2) + case
                when {{ has_no_deaths }} then 0
                when round({{ deaths }}, 9) >= 10
                    then {{ burden }}.yll{{ suffix }}_variance / {{ deaths }}
                        * pow({{ byar_limit(deaths, side) }} - {{ deaths }}, 2)
            end)
        {%- endset %}
        {{ yld }} * {{ ratio }} as yld{{ suffix }}_{{ limit }},
        if({{ value }} < 0, 0, {{ value }}) as daly{{ suffix }}_{{ limit }},
    {%- endfor %}
{%- endmacro %}


{#- An aggregate over an area's `strata`, with their `weights`. Sexes count alike. Every stratum needs people. -#}
{% macro standardised_prevalence(strata, weights) -%}
    {%- set weight = weights ~ '.standard_weight / ' ~ weights ~ '.sexes' -%}
    if(sum({{ weight }}) > 1 - 1e-9, sum({{ weight }} * {{ strata }}.cases / {{ strata }}.people), null)
{%- endmacro %}
