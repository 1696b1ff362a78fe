{{ config(materialized='view') }}

-- Nothing is fitted or estimated until the inputs have passed the gate.
-- depends_on: {{ ref('input_quality') }} {{ ref('fit_inputs') }}
select * from {{ ref('input_survey') }}
