models:
  - name: model_adjustments
    description: One row for each figure that a survey gives beside its model's coefficients.
    data_tests:
      - unique_key:
          name: model_adjustments_grain
          arguments: {columns: [condition, adjustment, subject]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: adjustment
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          `self_report_ratio` (measured over reported), `false_negatives` (a shift of the log odds),
          `cluster_variance` (of the log odds, widened for its own error), `area_variance` (of the log odds, between
          the areas that the survey names), `register_variance` (of the log odds, between base areas' registers) or
          `household_correlation`.
      - name: subject
        data_type: varchar
        constraints: [{type: not_null}]
        description: Whom it is for. For a ratio, the factor, wave, sex and age band; for areas' variance, the level.
      - name: estimate
        data_type: double
        constraints: [{type: not_null}]
        description: Its value.
      - name: standard_error
        data_type: double
        description: Its standard error, where that is used.
      - name: respondents
        data_type: integer
        description: The respondents that it rests on.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
