{#- Byar's approximation to the Poisson limits of a count. `side` is -1 for the lower one and 1 for the upper. -#}
{% macro byar_limit(count, side) -%}
    {%- set n = count if side < 0 else '(' ~ count ~ ' + 1)' -%}
    if({{ n }} > 0, {{ n }} * pow(1 - 1 / (9 * {{ n }}) + {{ side }} * {{ z_95() }} / (3 * sqrt({{ n }})), 3), 0)
{%- endmacro %}


{#-
Aggregates over the age bands of one area: a directly standardised rate per 100,000, and Dobson's limits for it.
Each band has `people` and a `standard_weight`. There is no rate unless every band has people.
-#}
{% macro standardised_rate(count) -%}
    if(
        sum(standard_weight) filter (where people > 0) > 1 - 1e-9,
        1e5 * sum(standard_weight * {{ count }} / nullif(people, 0)),
        null
    )
{%- endmacro %}


{% macro dobson_limit(count, side) -%}
    {%- set total = 'sum(' ~ count ~ ')' -%}
    {{ standardised_rate(count) }} + 1e5
    * sqrt(sum(pow(standard_weight / nullif(people, 0), 2) * {{ count }}) / nullif({{ total }}, 0))
    * (greatest({{ byar_limit(total, side) }}, 0) - {{ total }})
{%- endmacro %}


{#-
The limits that are published for a `burden` row's rates. Dobson's show only chance in the count, so the model's error
joins them, as a root sum of squares. It is the `estimate`'s own, in proportion. Without it there are no limits.
-#}
{% macro rate_limits(burden, estimate) -%}
    {%- for measure in ['yld', 'daly'] %}
        {%- for limit, side in [('lower_95', -1), ('upper_95', 1)] %}
            {%- set rate = burden ~ '.' ~ measure ~ '_rate' %}
            {%- set value -%}
                {{ rate }} + {{ side }} * sqrt(
                    pow({{ rate }}_{{ limit }} - {{ rate }}, 2)
                    + pow({{ burden }}.yld_rate * ({{ estimate }}.{{ limit }} / {{ estimate }}.prevalence - 1), 2)
                )
            {%- endset %}
            if({{ value }} < 0, 0, {{ value }}) as {{ measure }}_rate_{{ limit }},
        {%- endfor %}
    {%- endfor %}
{%- endmacro %}
