{#-
A table built for a few base areas at a time, so that the memory that it needs does not grow with their number.
The model picks its rows with the macros of in_batch.sql. Run in any other way, they pick every row.
-#}
{% materialization batched, adapter='duckdb' %}
    {%- set table = this.incorporate(type='table') -%}
    {%- set ranges = ref(config.meta_get('batches')) -%}
    {%- set batches = run_query('select first_area, last_area from ' ~ ranges ~ ' order by all') -%}
    {% do drop_relation_if_exists(load_cached_relation(this)) %}
    {% for first_area, last_area in batches.rows or [('', '')] %}
        {% call statement('main') -%}
            set variable first_area = '{{ escape_single_quotes(first_area) }}';
            set variable last_area = '{{ escape_single_quotes(last_area) }}';
            {{ 'create table ' ~ table ~ ' as' if loop.first else 'insert into ' ~ table }} (
                {{ sql }}
            );
            reset variable first_area;
            reset variable last_area
        {%- endcall %}
    {% endfor %}
    {{ run_hooks(post_hooks) }}
    {% do adapter.commit() %}
    {{ return({'relations': [table]}) }}
{% endmaterialization %}
