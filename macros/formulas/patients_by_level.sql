-- noqa: disable=LT02
{#-
The patients of each set of `keys` in `homes`, shared among each factor's levels as the people of their home LSOAs are.
Patients whose LSOA has no data for the factor are left out. Eight levels to a row keep the big join fast.
-#}
{% macro patients_by_level_of(homes, keys) -%}
    {%- set eight = ['p0', 'p1', 'p2', 'p3', 'p4', 'p5', 'p6', 'p7'] -%}
    with wanted as not materialized (
        select * from {{ ref('lsoa_shares') }}
        where exists (select 1 from {{ homes }})
    ),

    levels as materialized (
        select
            factor,
            stratum_id,
            level,
            (row_number() over () - 1)::integer as level_id
        from wanted
        group by factor, stratum_id, level
    ),

    shares as (
        select
            {%- for name in eight %}
                sum(if(levels.level_id % 8 = {{ loop.index0 }}, wanted.share, null)) as {{ name }},
            {%- endfor %}
            wanted.lsoa_code,
            levels.level_id // 8 as eight
        from wanted
        inner join levels using (factor, stratum_id, level)
        group by all
    ),

    totals as (
        select
            {{ for_each('homes.#', keys) }}
            {{ for_each('sum(homes.patients * shares.#) as #', eight) }}
            shares.eight
        from {{ homes }} as homes
        inner join shares using (lsoa_code)
        group by all
    )

    select
        {{ for_each('totals.#', keys) }}
        levels.factor,
        levels.stratum_id,
        levels.level,
        case levels.level_id % 8
            {%- for name in eight %}
                when {{ loop.index0 }} then totals.{{ name }}
            {%- endfor %}
        end as patients
    from totals
    inner join levels on totals.eight = levels.level_id // 8
    where patients is not null
{%- endmacro %}
