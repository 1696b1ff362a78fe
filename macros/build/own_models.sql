{#- A team's own models, which the tag `prevalence_release` puts into the release. -#}

{% macro own_models() -%}
    {%- set tagged = [] -%}
    {%- for node in built_nodes() if 'prevalence_release' in node.tags and node.resource_type != 'test' -%}
        {%- do tagged.append(node) if node.unique_id not in released_models() -%}
    {%- endfor -%}
    {{ return(tagged) }}
{%- endmacro %}


{% macro released_models() -%}
    {{ return(graph.nodes['model.prevalence.release_contents'].depends_on.nodes) }}
{%- endmacro %}


{#- The own models, and all that they read. -#}
{% macro own_lineage() -%}
    {%- set found = [] -%}
    {%- for node in own_models() -%}
        {%- do found.extend(reachable(node.unique_id, parents_by_node())) -%}
    {%- endfor -%}
    {{ return(found) }}
{%- endmacro %}


{#- What release/own_tables.py needs to know of them. -#}
{% macro own_tables() -%}
    {%- set tables = [] -%}
    {%- for node in own_models() -%}
        {%- set columns = {} -%}
        {%- for column in node.columns.values() if column.description -%}
            {%- do columns.update({column.name: column.description}) -%}
        {%- endfor -%}
        {%- do tables.append([node.alias, node.relation_name, node.description, columns, tested_key(node)]) -%}
    {%- endfor -%}
    {{ return(tables) }}
{%- endmacro %}


{#- The columns of its first test of uniqueness that covers every row and can fail a build. -#}
{% macro tested_key(node) -%}
    {%- for test in built_nodes() | sort(attribute='name') if test.get('attached_node') == node.unique_id -%}
        {%- set kind, given = test.test_metadata.name, test.test_metadata.kwargs -%}
        {%- set is_strict = test.config.severity | lower == 'error' and test.config.error_if == '!= 0' -%}
        {%- if is_strict and not test.config.where and kind in ('unique', 'unique_key') -%}
            {{ return(given.get('columns') or [given.column_name]) }}
        {%- endif -%}
    {%- endfor -%}
    {{ return([]) }}
{%- endmacro %}


{#- Before any work is done. Workings hold respondents' rows, and small counts that the marts withhold. -#}
{% macro refuse_unfit_own_models() -%}
    {%- set tagged = own_models() -%}
    {%- if tagged -%}
        {%- set parents, names = parents_by_node(), [] -%}
        {%- set ours = reachable('model.prevalence.publish', parents) -%}
        {%- for id in released_models() -%}
            {%- do parents.pop(id) -%}
            {%- do ours.remove(id) -%}
            {%- do names.append(graph.nodes[id].alias) -%}
        {%- endfor -%}
        {%- for node in tagged -%}
            {%- set opening = node.original_file_path ~ ' has the tag prevalence_release, but ' -%}
            {%- for id in reachable(node.unique_id, parents) if id in ours -%}
                {%- do refuse(
                    opening ~ 'rests on ' ~ id.split('.')[-1] ~ ', which is not a published table and may hold '
                    ~ 'rows about respondents. Read only the published tables and your own.'
                ) -%}
            {%- endfor -%}
            {%- if node.config.materialized in ('ephemeral', 'table_function') -%}
                {%- do refuse(opening ~ 'is ' ~ node.config.materialized ~ '. Make it a table or a view.') -%}
            {%- elif not modules.re.fullmatch('[a-z][a-z0-9_]*', node.alias) or node.alias in names -%}
                {%- do refuse(
                    opening ~ 'cannot be published as "' ~ node.alias ~ '". Give it an alias of lower-case letters, '
                    ~ 'digits and _, which no other published table has.'
                ) -%}
            {%- endif -%}
            {%- do names.append(node.alias) -%}
        {%- endfor -%}
    {%- endif -%}
{%- endmacro %}
