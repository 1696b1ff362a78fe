{#-
The base areas' `parts`, which have a row for each area and set of `keys`, summed to every area that they count
towards. Each base area feeds about ten others, so that sum is made on integers.
-#}
{% macro rolled_up(parts, keys, measures) -%}
    with kinds as materialized (
        select
            {{ keys | join(', ') }},
            row_number() over ()::integer as kind_id
        from {{ parts }}
        group by {{ keys | join(', ') }}
    ),

    links as materialized (
        {{ links_to_larger_areas() }}
    ),

    numbered as materialized (
        select
            kinds.kind_id,
            parts.* exclude ({{ keys | join(', ') }})
        from {{ parts }} as parts
        inner join kinds using ({{ keys | join(', ') }})
    ),

    totals as (
        select
            numbered.kind_id,
            links.area_id,
            {{ weighted_sums(measures) }}
        from numbered
        inner join links on numbered.area_code = links.base_area_code
        group by all
    ),

    larger_areas as (
        {{ numbered_areas_of('links') }}
    )

    select * exclude (kind_id, area_id) from totals
    inner join kinds using (kind_id)
    inner join larger_areas using (area_id)
    union all by name
    select
        parts.*,
        study.base_level as area_level
    from {{ parts }} as parts
    cross join {{ ref('study') }} as study
{%- endmacro %}


{% macro weighted_sums(measures) -%}
    {%- for measure in measures -%}
        sum(links.fraction * numbered.{{ measure }}) as {{ measure }}{{ ', ' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}


{% macro links_to_larger_areas() -%}
    select
        parents.*,
        dense_rank() over (order by parents.area_level, parents.area_code)::integer as area_id
    from {{ ref('base_area_parents') }} as parents
    inner join {{ ref('study') }} as study on parents.area_level != study.base_level
{%- endmacro %}


{% macro numbered_areas_of(links) -%}
    select distinct
        area_id,
        area_level,
        area_code
    from {{ links }}
{%- endmacro %}
