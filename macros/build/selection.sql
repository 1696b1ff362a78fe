{#- What a build has left out, and what lies off the way to `publish`. -#}

{#- Analyses and run hooks are nodes too, but no build selects them. -#}
{% macro built_nodes() -%}
    {%- set kinds = ['model', 'seed', 'snapshot', 'test'] -%}
    {{ return(graph.nodes.values() | selectattr('resource_type', 'in', kinds) | list) }}
{%- endmacro %}


{#- In another project, the nodes that have nothing to do with the release may be left out. -#}
{% macro left_out_nodes() -%}
    {%- set left_out, lineage = [], own_lineage() -%}
    {%- for node in built_nodes() if node.unique_id not in selected_resources -%}
        {%- for id in [node.unique_id] + (node.depends_on.nodes if node.resource_type == 'test' else []) -%}
            {%- do left_out.append(node.unique_id) if id in lineage or id.split('.')[1] == 'prevalence' -%}
        {%- endfor -%}
    {%- endfor -%}
    {{ return(left_out | unique | sort) }}
{%- endmacro %}


{% macro parents_by_node() -%}
    {%- set parents = {} -%}
    {%- for node in built_nodes() -%}
        {%- do parents.update({node.unique_id: node.depends_on.get('nodes', [])}) -%}
    {%- endfor -%}
    {{ return(parents) }}
{%- endmacro %}


{#- `start` and all that its `links` lead to. -#}
{% macro reachable(start, links) -%}
    {%- set found = [start] -%}
    {#- The list grows as it is read. -#}
    {%- for id in found -%}
        {%- for linked in links.get(id, []) if linked not in found -%}
            {%- do found.append(linked) -%}
        {%- endfor -%}
    {%- endfor -%}
    {{ return(found) }}
{%- endmacro %}


{#- The nodes that dbt may still be running when it reaches `last`, other than those that ask to follow it. -#}
{% macro nodes_beside(last) -%}
    {%- set parents, children, beside = parents_by_node(), {}, [] -%}
    {%- for node in built_nodes() -%}
        {%- for parent in parents[node.unique_id] -%}
            {%- do children.setdefault(parent, []).append(node.unique_id) -%}
        {%- endfor -%}
    {%- endfor -%}
    {%- set above, below = reachable(last, parents), reachable(last, children) -%}
    {%- for node in built_nodes() if node.unique_id not in above and node.unique_id not in below -%}
        {%- set tested = parents[node.unique_id] if node.resource_type == 'test' else [] -%}
        {%- if not tested or tested | reject('in', above) | list -%}
            {%- do beside.append(node) -%}
        {%- endif -%}
    {%- endfor -%}
    {{ return(beside) }}
{%- endmacro %}


{#- `dbt retry` runs as the command that failed, but selects nothing. -#}
{% macro is_retry() -%}
    {{- 'retry' if execute is true and flags.WHICH == 'build' and not selected_resources -}}
{%- endmacro %}
