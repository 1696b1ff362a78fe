{{ config(materialized='view') }}

-- Nothing is fitted or estimated until the inputs have passed the gate.
-- depends_on: {{ ref('fit_inputs') }}
select
    condition,
    wave,
    file_row,
    stratum,
    psu,
    household,
    weight,
    outcome,
    exclusion,
    has_evidence,
    evidence_weight,
    multipliers,
    part,
    columns('^(level|ratio)_of_')
from {{ ref('input_survey') }}
