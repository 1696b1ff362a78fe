{#-
An aggregate: the variance between areas of the root of register over usual, beyond chance, for an area of width 1.
Each area has a variance at which it would lie just on the limits that hold all but `winsorise` at each end. The
answer is the one that leaves that share outside, so outliers do not widen their own limits, whatever the areas' sizes.
-#}
{% macro between_variance(register, usual, width='1') -%}
    greatest(list_sort(list(
        (pow({{ poisson_z(register, usual) }} / study.winsorising_z, 2) - 1) / (4 * {{ usual }} * pow({{ width }}, 2))
    ))[least(ceil((count(*) + 1) * (1 - 2 * any_value(study.winsorise))), count(*))::bigint], 0)
{%- endmacro %}
