models:
  - name: model_risk_percentiles
    description: >-
      One row for each fitted condition, model and outcome: the spread of respondents' predicted risks, unweighted. Each
      figure is the mean of the 2% nearest to its percentile, so that none is one person's. Very small groups have no rows.
    data_tests:
      - unique_key:
          name: model_risk_percentiles_grain
          arguments: {columns: [condition, model, is_case]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: model
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("model") }}'
      - name: is_case
        data_type: boolean
        constraints: [{type: not_null}]
        description: True for the respondents who have the condition.
      - name: p10
        data_type: double
        constraints: [{type: not_null}]
        description: The 10th percentile.
      - name: p25
        data_type: double
        constraints: [{type: not_null}]
        description: The 25th percentile.
      - name: p50
        data_type: double
        constraints: [{type: not_null}]
        description: The 50th percentile.
      - name: p75
        data_type: double
        constraints: [{type: not_null}]
        description: The 75th percentile.
      - name: p90
        data_type: double
        constraints: [{type: not_null}]
        description: The 90th percentile.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
