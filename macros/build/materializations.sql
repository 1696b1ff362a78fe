{#-
dbt's own `table` and `view` build under another name and swap, in a dozen statements. Only a build reads the working
database, so these replace a model in place. Contracts are checked by dbt's own macros. Hooks run outside any
transaction, and also when a refresh keeps the model.
-#}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set existing = load_cached_relation(this) %}
    {% do run_each(pre_hooks) %}
    {% if is_kept(existing) %}
        {% do note_kept() %}
    {% elif model.language == 'python' %}
        {% do run_sql(drop_this(existing)) %}
        {% call statement('main', language='python') -%}
            {{ py_write_table(false, this, compiled_code, table_options='') }}
        {%- endcall %}
        {% do run_sql(stamp_this()) %}
    {% else %}
        {% do replace_this(existing, duckdb__create_table_as(false, this, sql, table_options='') ~ comment_on_this()) %}
    {% endif %}
    {{ return(finish_as('table')) }}
{% endmaterialization %}


{% materialization view, adapter='duckdb' %}
    {% set existing = load_cached_relation(this) %}
    {% do run_each(pre_hooks) %}
    {% do note_kept() if is_kept(existing) else replace_this(existing, duckdb__create_view_as(this, sql)) %}
    {{ return(finish_as('view')) }}
{% endmaterialization %}


{% macro replace_this(existing, creation) -%}
    {% call statement('main', auto_begin=false) -%}
        begin;
        {{ drop_this(existing) }}
        {{ creation }}
        {{ stamp_this() }}
        commit
    {%- endcall %}
{%- endmacro %}


{% macro drop_this(existing) -%}
    {{ unstamp_this() }}
    {% if existing %}drop {{ existing.type }} if exists {{ this }};{% endif %}
{%- endmacro %}


{#- A contract has made sure that each column exists. -#}
{% macro comment_on_this() -%}
    {%- if config.persist_relation_docs() %}
        comment on table {{ this }} is '{{ model.description | replace("'", "''") }}';
    {%- endif %}
    {%- for column in model.columns.values() if config.persist_column_docs() and model.contract.enforced %}
        comment on column {{ this }}."{{ column.name }}" is '{{ column.description | replace("'", "''") }}';
    {%- endfor %}
{%- endmacro %}


{% macro finish_as(type) -%}
    {%- set relation = this.incorporate(type=type) -%}
    {#- For a user's own models, by dbt's slower means. -#}
    {%- if config.get('indexes') or (config.get('persist_docs') and not model.contract.enforced) -%}
        {%- do create_indexes(relation) -%}
        {%- do persist_docs(relation, model) -%}
        {%- do adapter.commit() -%}
    {%- endif -%}
    {%- do run_each(post_hooks) -%}
    {{ return({'relations': [relation]}) }}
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
