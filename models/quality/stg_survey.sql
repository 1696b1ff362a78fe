{{ config(materialized='view') }}

-- Nothing is fitted or estimated until the inputs have passed the gate.
-- depends_on: {{ ref('fit_inputs') }}
select * from {{ ref('input_survey') }}  -- noqa: AM04
