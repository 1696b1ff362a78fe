{#-
dbt holds back a node whose tests fail, but not one whose tests were never selected, nor for the tests of a model that
does not lead to it. A release waits for those until the build ends.
-#}
{% macro note_whether_every_test_ran() -%}
    {%- if execute -%}
        {%- set selects_all = not left_out_nodes() or is_keeping_fits() -%}
        {%- set is_whole_build = flags.WHICH == 'build' and selects_all and not flags.EMPTY -%}
        {%- set beside = nodes_beside(model.unique_id) if is_whole_build else [] -%}
        {%- if not is_whole_build and flags.WHICH in ('build', 'run', 'retry') -%}
            {{ log('Not publishing: only a whole `dbt build`, with every test, publishes.', info=true) }}
        {%- endif -%}
        {%- set untagged = beside | selectattr('package_name', 'eq', 'prevalence')
            | rejectattr('unique_id', 'in', own_lineage()) -%}
        {%- set unpublished = untagged | selectattr('resource_type', 'eq', 'model') | map(attribute='name') | sort -%}
        {%- if unpublished -%}
            {{ log(
                'Not in the release: ' ~ unpublished | join(', ') ~ '. To add one, give it the tag prevalence_release.',
                info=true
            ) }}
        {%- endif -%}
        set variable every_test_ran = {{ is_whole_build }};
        set variable own_tables = '{{ tojson(own_tables()) | replace("'", "''") }}';
        set variable has_tests_to_come = {{ beside | length > 0 }}
    {%- endif -%}
{%- endmacro %}
