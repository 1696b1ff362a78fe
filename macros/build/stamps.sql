{#-
How a refresh knows what to keep. In the table `stamps`, a model's `stamp` is new each time it is built, and its
`made_from` is a hash of its code, its settings and the stamps of its parents and the study. A parent with no stamp,
such as a database or a user's own table, leaves that null, and the model is then never kept.
-#}

{% macro is_kept(existing) -%}
    {%- if should_full_refresh() or existing is none -%}
        {{ return(false) }}
    {%- endif -%}
    {%- set query -%}
        select 1 from stamps where node = '{{ model.unique_id }}' and made_from = ({{ made_from() }})
    {%- endset -%}
    {{ return(run_sql(query).fetchall() | length > 0) }}
{%- endmacro %}


{% macro note_kept() -%}
    {%- do store_raw_result('main', message='KEPT', code=none, rows_affected=none) -%}
{%- endmacro %}


{#- The stamps of the files and the code are today's only in a run that includes the study. -#}
{% macro made_from() -%}
    {%- set study = 'model.prevalence.study' -%}
    {%- if study not in selected_resources or not config.meta_get('can_be_kept') or has_other_hooks() -%}
        select null
    {%- else -%}
        {%- set parents = (model.depends_on.nodes + [study]) | unique | list -%}
        {%- set code = local_md5(compiled_code ~ model.description ~ tojson([model.columns, model.config])) -%}
        select md5('{{ code }}' || string_agg(stamp order by node))
        from stamps
        where list_contains({{ parents }}, node)
        having count(stamp) = {{ parents | length }}
    {%- endif -%}
{%- endmacro %}


{#- These hooks leave a model's rows alone. Any other may change them, and would do so again to a kept table. -#}
{% macro has_other_hooks() -%}
    {%- set ours = '{{ (stamp_fit|stamp_by_content|refuse_stale_fits|export_beside_releases|log_what_was_read'
        ~ '|never_keep_failed_readers)[(][^()]*[)] }}' -%}
    {%- for hook in model.config['pre-hook'] + model.config['post-hook'] if not modules.re.fullmatch(ours, hook.sql) -%}
        {{ return(true) }}
    {%- endfor -%}
    {{ return(false) }}
{%- endmacro %}


{% macro stamp_this() -%}
    insert into stamps select '{{ model.unique_id }}', ({{ made_from() }}), '{{ invocation_id }}';
{%- endmacro %}


{% macro unstamp_this() -%}
    delete from stamps where node = '{{ model.unique_id }}';
{%- endmacro %}


{#- A hook for a small table that often comes out as it was, so that what reads it can still be kept. -#}
{% macro stamp_by_content() -%}
    {%- if execute and has_other_hooks() -%}
        {{ unstamp_this() }}
    {%- elif execute -%}
        insert or replace into stamps (node, stamp)
        select
            '{{ model.unique_id }}',
            md5(concat('{{ model.checksum.checksum }}', string_agg(own::varchar order by own)))
        from {{ this }} as own
    {%- endif -%}
{%- endmacro %}


{#- The study's hook. Its own stamp leaves out where the files are and what the registers hold. -#}
{% macro stamp_study_and_sources() -%}
    insert or replace into stamps (node, stamp)
    select 'model.prevalence.study', fingerprint from {{ this }}
    union all
    select 'source.prevalence.inputs.' || unnest(input_kinds), unnest(input_fingerprints) from {{ this }};
    {%- if execute %}
        {#- A team's models may read anything, whichever folder they are in. #}
        update stamps set made_from = null
        where not list_contains({{ reachable('model.prevalence.publish', parents_by_node()) }}, node)
    {%- endif %}
{%- endmacro %}


{#- A hook for what gathers the readers' findings. An error may be passing, or name a folder, which no stamp covers. -#}
{% macro never_keep_failed_readers() -%}
    {%- for reader in model.depends_on.nodes if execute %}
        update stamps set made_from = null
        where node = '{{ reader }}' and 'error' in (select finding ->> 'outcome' from {{ reader.split('.')[2] }});
    {%- endfor %}
{%- endmacro %}
