{#- A refresh may keep the fits only if one build made them all, from what would make them again. -#}

{% macro fit_models() -%}
    {%- set fits = [] -%}
    {%- for node in graph.nodes.values() if node.unique_id.startswith('model.prevalence.') and 'fit' in node.tags -%}
        {%- do fits.append(node.unique_id) -%}
    {%- endfor -%}
    {{ return(fits | sort) }}
{%- endmacro %}


{% macro is_keeping_fits() -%}
    {{ return(left_out_nodes() == fit_models()) }}
{%- endmacro %}


{#- The stamp is the table's comment, so a table that is built again loses it until it is whole. -#}
{% macro stamp_fit() -%}
    {%- if execute -%}
        {%- set hashes = run_sql('select fit_inputs.*, fit_code from fit_inputs, study').fetchall()[0] -%}
        comment on table {{ this }} is '{{ hashes | join(" ") }} {{ invocation_id }}'
    {%- endif -%}
{%- endmacro %}


{% macro refuse_stale_fits() -%}
    {%- if execute and is_keeping_fits() -%}
        select error('The fits cannot be kept: ' || reason || '. Run a whole build.')
        from ({{ why_fits_are_stale(fit_models(), this, this.replace_path(identifier='study')) }})
        where reason is not null
    {%- endif -%}
{%- endmacro %}


{% macro why_fits_are_stale(models, fit_inputs, study) -%}
    with stamps as (
        select distinct string_split(tables.comment, ' ') as stamp
        from unnest({{ models }}) as fits (model)
        left join duckdb_tables() as tables on split_part(fits.model, '.', 3) = tables.table_name
    )

    select
        case
            when stamp is null or count(*) over () > 1 then 'no one build has made them all in this folder'
            when stamp[4] != fit_code then 'Python or a package has been updated, or the code of this one has changed'
            when stamp[2] != files then 'a survey file or a model file has changed'
            when stamp[1] != choices then 'a setting in study.yml, outside `inputs`, has changed'
            when stamp[3] != respondents then 'the survey gives other rows, as when a file has a new name'
        end as reason
    from stamps
    cross join {{ fit_inputs }}
    cross join {{ study }}
{%- endmacro %}
