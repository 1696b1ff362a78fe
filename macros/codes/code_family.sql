{#-
The letters that start a code, such as E or W for an English or a Welsh LSOA. Patients from a family that a file
does not cover are expected to be missing from it; others that it lacks are the mark of a fault.
-#}
{% macro code_family(code) -%}
    regexp_extract({{ code }}, '^(\D*)\d', 1)
{%- endmacro %}
