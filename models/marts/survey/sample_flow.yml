models:
  - name: sample_flow
    description: One row for each fitted condition and step from the survey files to the analysed sample.
    data_tests:
      - unique_key:
          name: sample_flow_grain
          arguments: {columns: [condition, step]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: step
        data_type: integer
        constraints: [{type: not_null}]
        description: The order of the steps, from 0.
      - name: reason
        data_type: varchar
        constraints: [{type: not_null}]
        description: The step's name.
      - name: description
        data_type: varchar
        constraints: [{type: not_null}]
        description: Who leaves at this step, in plain words.
      - name: excluded
        data_type: bigint
        constraints: [{type: not_null}]
        description: Respondents who leave at this step.
      - name: remaining
        data_type: bigint
        constraints: [{type: not_null}]
        description: Respondents who remain after it.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
