models:
  - name: model_performance
    description: >-
      One row for each fitted condition's complete and local model, weighted and unweighted, on the sample that it was
      fitted to.
    data_tests:
      - unique_key:
          name: model_performance_grain
          arguments: {columns: [condition, model, weighting]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: model
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("model") }}'
      - name: weighting
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("weighting") }}'
      - name: roc_area
        data_type: double
        constraints: [{type: not_null}]
        description: The area under the ROC curve.
      - name: standard_error
        data_type: double
        constraints: [{type: not_null}]
        description: DeLong's if unweighted, and its design-based form if weighted.
      - name: lower_95
        data_type: double
        constraints: [{type: not_null}]
        description: The area's lower 95% limit.
      - name: upper_95
        data_type: double
        constraints: [{type: not_null}]
        description: The area's upper 95% limit.
      - name: area_lost
        data_type: double
        description: For the local model, the complete model's area less its own.
      - name: area_lost_standard_error
        data_type: double
        description: The standard error of that paired difference. Null if the models rank alike.
      - name: p_value
        data_type: double
        description: The paired test that no area is lost, two-sided.
      - name: crossing_cut_off
        data_type: double
        constraints: [{type: not_null}]
        description: The predicted risk at which sensitivity equals specificity, between the curve's nearest points.
      - name: crossing_value
        data_type: double
        constraints: [{type: not_null}]
        description: The sensitivity and specificity there.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
