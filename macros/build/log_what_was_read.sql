{% macro log_what_was_read(checks) -%}
    {%- if execute -%}
        {%- for row in run_query('select message from ' ~ checks ~ ' where file is not null order by input') -%}
            {{ log('      ' ~ row[0], info=true) }}
        {%- endfor -%}
    {%- endif -%}
{%- endmacro %}
