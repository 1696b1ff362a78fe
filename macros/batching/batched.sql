{#-
A table built for a few base areas at a time, so that the memory that it needs does not grow with their number.
The model picks its rows with the macros of in_batch.sql. Run in any other way, they pick every row.
-#}
{% materialization batched, adapter='duckdb' %}
    {% set existing, ranges = load_cached_relation(this), ref(config.meta_get('batches')) %}
    {% do run_each(pre_hooks) %}
    {% do note_kept() if is_kept(existing) else replace_this(existing, batch_by_batch(ranges)) %}
    {{ return(finish_as('table')) }}
{% endmaterialization %}


{% macro batch_by_batch(ranges) -%}
    {%- set batches = run_sql('select first_area, last_area from ' ~ ranges ~ ' order by all').fetchall() -%}
    {%- for first_area, last_area in batches or [('', '')] %}
        set variable first_area = '{{ first_area | replace("'", "''") }}';
        set variable last_area = '{{ last_area | replace("'", "''") }}';
        {{ 'create table ' ~ this ~ ' as' if loop.first else 'insert into ' ~ this }} (
            {{ sql }}
        );
    {%- endfor %}
    reset variable first_area;
    reset variable last_area;
{%- endmacro %}
