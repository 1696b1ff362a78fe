models:
  - name: sample_characteristics
    description: >-
      One row for each fitted condition, wave, sex, variable and level that respondents gave, before imputation.
    data_tests:
      - unique_key:
          name: sample_characteristics_grain
          arguments: {columns: [condition, wave, sex, variable, level]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: wave
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("wave") }}'
      - name: sex
        data_type: varchar
        constraints: [{type: not_null}]
        description: A level of the factor `sex`, or `all`.
      - name: variable
        data_type: varchar
        constraints: [{type: not_null}]
        description: A factor of the condition or of `survey.describe`, the region, or `outcome`.
      - name: level
        data_type: varchar
        constraints: [{type: not_null}]
        description: A level of that variable.
      - name: respondents
        data_type: bigint
        description: Respondents at this level. Null if this breakdown has a cell with too few.
      - name: weighted_share
        data_type: double
        description: Their weighted share of those who answered. Null where `respondents` is.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
