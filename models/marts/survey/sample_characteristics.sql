select * from {{ ref('shown_answers') }}
order by condition, wave, sex, variable, level
