models:
  - name: model_calibration
    description: >-
      One row for each fitted condition, model and weighted tenth of predicted risk. Equal risks stay together, so
      there may be fewer groups. A model with a term that has a very small group of respondents has no rows.
    data_tests:
      - unique_key:
          name: model_calibration_grain
          arguments: {columns: [condition, model, risk_group]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: model
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("model") }}'
      - name: risk_group
        data_type: integer
        constraints: [{type: not_null}]
        description: From 1, the lowest risks.
      - name: respondents
        data_type: integer
        constraints: [{type: not_null}]
        description: Respondents in the group.
      - name: predicted
        data_type: double
        constraints: [{type: not_null}]
        description: Their weighted mean predicted risk.
      - name: observed
        data_type: double
        constraints: [{type: not_null}]
        description: Their weighted prevalence.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
