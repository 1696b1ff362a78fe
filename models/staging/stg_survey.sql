{{ config(materialized='view') }}

-- Nothing is fitted or estimated until the inputs have passed the gate.
-- depends_on: {{ ref('input_quality') }}
select
    condition,
    wave,
    file_row,
    stratum,
    psu,
    weight,
    outcome,
    exclusion,
    columns('^level_of_')
from {{ ref('input_survey') }}
