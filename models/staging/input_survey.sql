{{ config(materialized='view') }}

select
    condition,
    wave,
    respondent,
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
from {{ ref('read_survey') }}
where finding is null
