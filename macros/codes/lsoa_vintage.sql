{#- English LSOAs that were new in 2021 are numbered on from the last of 2011, so a file's highest code dates it. -#}
{% macro lsoa_vintage(code) -%}
    max(case
        when {{ code }} between 'E01033769' and 'E01035762' then 2021
        when {{ code }} between 'E01000001' and 'E01033768' then 2011
    end)
{%- endmacro %}
