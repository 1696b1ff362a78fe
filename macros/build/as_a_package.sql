{#- What another dbt project must give this one. The first node's hook checks it, even as dbt parses. -#}

{% macro refuse_unfit_project() -%}
    {%- do refuse_unfit_profile() -%}
    {%- if execute and project_name != 'prevalence' -%}
        {%- do refuse_moved_or_hidden_models() -%}
        {#- dbt builds a package's tables by its own means, which keep no stamps, so any that are there go stale. -#}
        delete from stamps
    {%- endif -%}
    {%- do refuse_unfit_own_models() if execute -%}
{%- endmacro %}


{#- The command takes what follows this mark for its own message. -#}
{% macro refuse(message) -%}
    {%- do exceptions.raise_compiler_error('InputError: ' ~ message) -%}
{%- endmacro %}


{% macro refuse_unfit_profile() -%}
    {%- set plugins = (target.get('plugins') or []) | map(attribute='module') | list -%}
    {%- set has_path = modules.re.search('.[/\\\\]work[/\\\\]warehouse[.]duckdb$', target.get('path') or '') -%}
    {%- set has_plugin = 'prevalence.build.plugin' in plugins -%}
    {%- if not (target.type == 'duckdb' and has_path and has_plugin and target.schema == 'main') -%}
        {%- do refuse(
            'profiles.yml: the target "' ~ target.name ~ '" cannot run the package prevalence. Give it "type: duckdb", '
            ~ '"path: OUT/work/warehouse.duckdb" (releases go to OUT), "plugins: [{module: prevalence.build.plugin}]" '
            ~ 'and no "schema".'
        ) -%}
    {%- endif -%}
{%- endmacro %}


{#- Wherever the package refers to a model, dbt would give it the other project's of the same name. -#}
{% macro refuse_moved_or_hidden_models() -%}
    {%- set tables = built_nodes() | rejectattr('resource_type', 'eq', 'test') | list -%}
    {%- set theirs = tables | selectattr('package_name', 'eq', project_name) | map(attribute='name') | list -%}
    {%- for node in tables if node.package_name == 'prevalence' -%}
        {%- if node.name in theirs -%}
            {%- do refuse('Your model "' ~ node.name ~ '" would hide one of the package prevalence. Rename it.') -%}
        {%- elif (node.schema, node.alias) != ('main', node.name) -%}
            {%- do refuse(
                'dbt_project.yml: the package prevalence needs its ' ~ node.name ~ ' under that name in the schema '
                ~ 'main. Give schemas and aliases only to your own models.'
            ) -%}
        {%- endif -%}
    {%- endfor -%}
{%- endmacro %}
