{#- Arithmetic on tables that hold a complex number for each wave, as the lists `re` and `im`. -#}

{% macro complex_product(left, right) -%}
    {%- set pairs = complex_pairs(left, right) -%}
    [z[1] * z[3] - z[2] * z[4] for z in {{ pairs }}] as re,
    [z[2] * z[3] + z[1] * z[4] for z in {{ pairs }}] as im
{%- endmacro %}


{% macro complex_quotient(left, right) -%}
    {%- set pairs = complex_pairs(left, right) -%}
    [(z[1] * z[3] + z[2] * z[4]) / (z[3] * z[3] + z[4] * z[4]) for z in {{ pairs }}] as re,
    [(z[2] * z[3] - z[1] * z[4]) / (z[3] * z[3] + z[4] * z[4]) for z in {{ pairs }}] as im
{%- endmacro %}


{% macro complex_pairs(left, right) -%}
    list_zip({{ left }}.re, {{ left }}.im, {{ right }}.re, {{ right }}.im)
{%- endmacro %}


{#- The real and imaginary parts of the product, summed over the waves. -#}
{% macro real_sum(left, right) -%}
    (list_inner_product({{ left }}.re, {{ right }}.re) - list_inner_product({{ left }}.im, {{ right }}.im))
{%- endmacro %}


{% macro imaginary_sum(left, right) -%}
    (list_inner_product({{ left }}.re, {{ right }}.im) + list_inner_product({{ left }}.im, {{ right }}.re))
{%- endmacro %}


{#- Those lists as a row for each wave. -#}
{% macro by_wave(numbers) -%}
    generate_subscripts({{ numbers }}.re, 1)::integer as wave,
    unnest({{ numbers }}.re) as re,
    unnest({{ numbers }}.im) as im
{%- endmacro %}
