{#-
Which of some equal `parts` a row is in, from 1 for the lowest `score`, among the rows of its `partition`. Tied rows go
together, by their middle rank.
-#}
{% macro part_by_rank(score, weight, parts, partition) -%}
    (1 + floor(round(
        {{ parts }} * (
            sum({{ weight }}) over (partition by {{ partition }} order by {{ score }})
            - sum({{ weight }}) over (partition by {{ partition }}, {{ score }}) / 2
        ) / sum({{ weight }}) over (partition by {{ partition }}), 9
    )))::integer
{%- endmacro %}
