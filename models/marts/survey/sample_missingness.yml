models:
  - name: sample_missingness
    description: One row for each fitted condition, wave and factor.
    data_tests:
      - unique_key:
          name: sample_missingness_grain
          arguments: {columns: [condition, wave, variable]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: wave
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("wave") }}'
      - name: variable
        data_type: varchar
        constraints: [{type: not_null}]
        description: A factor of the condition or of `survey.describe`, or the region.
      - name: respondents
        data_type: bigint
        constraints: [{type: not_null}]
        description: Eligible respondents with a weight and the outcome.
      - name: missing
        data_type: bigint
        constraints: [{type: not_null}]
        description: Those of them with no answer. Any that `missing_as` gives a level are not counted.
      - name: missing_share
        data_type: double
        constraints: [{type: not_null}]
        description: Their unweighted share.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
