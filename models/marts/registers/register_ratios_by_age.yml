models:
  - name: register_ratios_by_age
    description: >-
      One row for each condition with a model and signals, and age band with expected cases. The ratios are
      inferred from areas' totals, since registers do not give ages.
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
        description: Usual over expected cases at this age, in all areas together.
      - name: is_age_adjusted
        data_type: boolean
        constraints: [{type: not_null}]
        description: True, since the ratio always depends on age.
      - name: note
        data_type: varchar
        constraints: [{type: not_null}]
        description: How the ratios were found.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
