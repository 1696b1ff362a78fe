{#-
dbt's own `table` and `view` build under another name and swap, in a dozen statements. Only a build reads the working
database, so these replace a model in place. Contracts are checked by dbt's own macros. Hooks run outside any
transaction, and also when a refresh keeps the model.
-#}
{% materialization lean_table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% do run_each(pre_hooks) %}
    {% if is_kept() %}
        {% do note_kept() %}
    {% elif model.language == 'python' %}
        {% do run_sql(drop_this()) %}
        {% call statement('main', language='python') -%}
            {{ py_write_table(false, this, compiled_code, table_options='') }}
        {%- endcall %}
        {% do run_sql(stamp_this()) %}
    {% else %}
        {% do replace_this(duckdb__create_table_as(false, this, sql, table_options='') ~ comment_on_this()) %}
    {% endif %}
    {{ return(finish_as('table')) }}
{% endmaterialization %}


{% materialization lean_view, adapter='duckdb' %}
    {% do run_each(pre_hooks) %}
    {% do note_kept() if is_kept() else replace_this(duckdb__create_view_as(this, sql)) %}
    {{ return(finish_as('view')) }}
{% endmaterialization %}


{% macro replace_this(creation) -%}
    {% call statement('main', auto_begin=false) -%}
        begin;
        {{ drop_this() }}
        {{ creation }}
        {{ stamp_this() }}
        commit
    {%- endcall %}
{%- endmacro %}


{% macro drop_this() -%}
    {%- set existing = load_cached_relation(this) -%}
    {{ unstamp_this() }}
    {% if existing %}drop {{ existing.type }} if exists {{ this }};{% endif %}
{%- endmacro %}


{% macro comment_on_this() -%}
    {%- if config.persist_relation_docs() %}
        comment on table {{ this }} is '{{ model.description | replace("'", "''") }}';
    {%- endif %}
    {%- for column in model.columns.values() if config.persist_column_docs() %}
        comment on column {{ this }}."{{ column.name }}" is '{{ column.description | replace("'", "''") }}';
    {%- endfor %}
{%- endmacro %}


{% macro finish_as(type) -%}
    {%- do run_each(post_hooks) -%}
    {{ return({'relations': [this.incorporate(type=type)]}) }}
{%- endmacro %}


{% macro run_each(hooks) -%}
    {%- for hook in hooks -%}
        {%- do run_sql(render(hook.sql)) -%}
    {%- endfor -%}
{%- endmacro %}


{#- Unlike `run_query` and `statement`, it makes no table of the result, which is most of what a short one costs. -#}
{% macro run_sql(text) -%}
    {{ return(adapter.add_query(text, auto_begin=false)[1] if text | trim else none) }}
{%- endmacro %}
