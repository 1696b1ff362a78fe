{#- dbt holds back a node whose tests fail, but not one whose tests were never selected. -#}
{% macro note_whether_every_test_ran() -%}
    {%- if execute -%}
        {%- set left_out = graph.nodes | reject('in', selected_resources) | list -%}
        {%- set is_whole_build = flags.WHICH == 'build' and (not left_out or is_keeping_fits()) and not flags.EMPTY -%}
        {%- if not is_whole_build and flags.WHICH in ('build', 'run', 'retry') -%}
            {{ log('Not publishing: only a whole `dbt build`, with every test, publishes.', info=true) }}
        {%- endif -%}
        set variable every_test_ran = {{ is_whole_build }}
    {%- endif -%}
{%- endmacro %}
