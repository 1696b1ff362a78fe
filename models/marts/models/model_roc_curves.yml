models:
  - name: model_roc_curves
    description: >-
      One row for each row of `model_performance` and each cut-off. Cut-offs are multiples of 0.005, thinned so that
      each step holds `thresholds.fewest_respondents` cases and as many non-cases. A model with a term that has a
      smaller group has no rows.
    data_tests:
      - unique_key:
          name: model_roc_curves_grain
          arguments: {columns: [condition, model, weighting, cut_off]}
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
      - name: cut_off
        data_type: double
        constraints: [{type: not_null}]
        description: A predicted risk at or above this counts as positive.
      - name: sensitivity
        data_type: double
        constraints: [{type: not_null}]
        description: The share of cases that are positive.
      - name: specificity
        data_type: double
        constraints: [{type: not_null}]
        description: The share of non-cases that are negative.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
