models:
  - name: prevalence_forecasts
    description: >-
      One row for each condition, scenario, year and area that has an estimate. Only the population changes; each age
      and sex keeps today's risk.
    data_tests:
      - unique_key:
          name: prevalence_forecasts_grain
          arguments: {columns: [condition, scenario, year, area_level, area_code]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: scenario
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("scenario") }}'
      - name: year
        data_type: integer
        constraints: [{type: not_null}]
        description: '{{ doc("year") }}'
      - name: area_key
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_key") }}'
      - name: area_level
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_level") }}'
      - name: area_code
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_code") }}'
      - name: area_name
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_name") }}'
      - name: population
        data_type: double
        description: '{{ doc("population") }}'
      - name: cases
        data_type: double
        description: '{{ doc("cases") }}'
      - name: prevalence
        data_type: double
        constraints: [{type: not_null}]
        description: '{{ doc("prevalence") }}'
      - name: standard_error
        data_type: double
        description: '{{ doc("area_standard_error") }}'
      - name: lower_95
        data_type: double
        description: '{{ doc("area_limit") }}'
      - name: upper_95
        data_type: double
        description: '{{ doc("area_limit") }}'
      - name: change_in_cases
        data_type: double
        constraints: [{type: not_null}]
        description: The forecast's cases less today's.
      - name: change_from_growth
        data_type: double
        constraints: [{type: not_null}]
        description: The part of the change that a larger or smaller population alone would bring.
      - name: change_from_ageing
        data_type: double
        description: The rest, which comes from the changing mix of ages and sexes. Null if the model has no age.
      - name: method
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("method") }}'
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
      - name: is_covariance_rebuilt
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_covariance_rebuilt") }}'
      - name: model_standard_error
        data_type: double
        description: '{{ doc("model_standard_error") }}'
      - name: model_lower_95
        data_type: double
        description: '{{ doc("model_limit") }}'
      - name: model_upper_95
        data_type: double
        description: '{{ doc("model_limit") }}'
      - name: area_error_source
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_error_source") }}'
