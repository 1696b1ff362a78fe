models:
  - name: model_residuals
    description: >-
      One row for each condition that is chosen by criteria, candidate and weighted tenth of predicted risk. Equal risks
      stay together. A candidate with a very small group of respondents has no rows.
    data_tests:
      - unique_key:
          name: model_residuals_grain
          arguments: {columns: [condition, candidate, risk_group]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: candidate
        data_type: integer
        constraints: [{type: not_null}]
        description: '{{ doc("candidate") }}'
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
      - name: residual
        data_type: double
        constraints: [{type: not_null}]
        description: Their weighted prevalence, less that risk.
      - name: standard_error
        data_type: double
        constraints: [{type: not_null}]
        description: The residual's, from the survey's design, with the risks taken as known.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
