-- noqa: disable=LT02
{#-
The roll-up. `parts` has a row for each base area and set of `keys`. Every area gets the sums of their `amounts`, each
times the fraction of the base area that counts towards it, and for `squares` the sums of those parts' squares.
Parts that are `by_group` go by their own group's fractions.
-#}
{% macro rolled_up(parts, keys, amounts, squares=[], by_group=false) -%}
    with links as not materialized (
        select parents.* from {{ ref('group_parents' if by_group else 'base_area_parents') }} as parents
        inner join {{ ref('study') }} as study on parents.area_level != study.base_level
    ),

    larger_totals as (
        select
            {{ for_each('base_parts.#', keys) }}
            {{ for_each('sum(links.fraction * base_parts.#) as #', amounts) }}
            {{ for_each('sum(pow(links.fraction * base_parts.#, 2)) as #_squares', squares) }}
            links.area_id
        from {{ parts }} as base_parts
        inner join links on base_parts.area_code = links.base_area_code
        {{- ' and base_parts.group_id = links.group_id' if by_group }}
        group by all
    )

    select * exclude (area_id) from larger_totals
    inner join ({{ numbered_areas_of('links') }}) as larger_areas using (area_id)
    union all by name
    select
        {{ for_each('base_parts.#', keys + amounts) }}
        {{ for_each('pow(base_parts.#, 2) as #_squares', squares) }}
        study.base_level as area_level,
        base_parts.area_code
    from {{ parts }} as base_parts
    cross join {{ ref('study') }} as study
{%- endmacro %}


{% macro for_each(expression, columns) -%}
    {%- for column in columns %}{{ expression | replace('#', column) }}, {% endfor -%}
{%- endmacro %}


{% macro numbered_areas_of(links) -%}
    select distinct
        area_id,
        area_level,
        area_code
    from {{ links }}
{%- endmacro %}


{#- Whether a total is of too few of an area's people to go under its name. Rounded, as sums vary with order. -#}
{% macro is_small_part(part, whole) -%}
    coalesce(round(({{ part }}) / ({{ whole }}), 12) < 0.5, false)
{%- endmacro %}
