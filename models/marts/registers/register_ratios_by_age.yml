models:
  - name: register_ratios_by_age
    description: >-
      One row for each condition in `case_finding` and age band with expected cases. The ratios are inferred from
      areas' totals, since registers do not give ages.
    data_tests:
      - unique_key:
          name: register_ratios_by_age_grain
          arguments: {columns: [condition, age_band]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: age_band
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("age_band") }}'
      - name: detection_ratio
        data_type: double
        constraints: [{type: not_null}]
        description: >-
          Registered over expected cases at this age. Over an area's expected cases, these give its `fitted_register`.
      - name: is_age_adjusted
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_age_adjusted") }}'
      - name: note
        data_type: varchar
        constraints: [{type: not_null}]
        description: How the ratios were found, or why one serves all ages.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
