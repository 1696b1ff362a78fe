{#- The same as list(value order by key), which DuckDB is slow to build for many small groups. -#}
{% macro ordered_list(value, key) -%}
    list_select(list({{ value }}), list_grade_up(list({{ key }})))
{%- endmacro %}


{#- The list of `values` that go with the list of `keys`, in the order of `wanted`. A key that is absent has 0. -#}
{% macro in_order_of(wanted, keys, values) -%}
    [coalesce({{ values }}[list_position({{ keys }}, key)], 0) for key in {{ wanted }}]
{%- endmacro %}


{#-
Joins to a few rows that each hold a matrix. Written as an equality it would be a hash join, which copies the matrix
for every row that matches: gigabytes, for a large one. A nested loop only points to it.
-#}
{% macro same_without_copying(left, right) -%}
    {{ left }} - {{ right }} = 0
{%- endmacro %}


{% macro sum_of_squares(values) -%}
    list_inner_product({{ values }}, {{ values }})
{%- endmacro %}
