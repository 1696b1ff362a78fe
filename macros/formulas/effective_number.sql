{#- An aggregate: how many equal parts would be as varied as these unequal ones (Kish). -#}
{% macro effective_number(size) -%}
    pow(sum({{ size }}), 2) / sum({{ size }} * {{ size }})
{%- endmacro %}
