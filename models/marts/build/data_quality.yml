models:
  - name: data_quality
    description: One row for each check and each file, column, factor or condition that it was made on.
    data_tests:
      - unique_key:
          name: data_quality_grain
          arguments: {columns: [check_name, subject]}
    columns:
      - name: check_name
        data_type: varchar
        constraints: [{type: not_null}]
        description: What was checked.
      - name: subject
        data_type: varchar
        constraints: [{type: not_null}]
        description: The file and column, input, factor or condition.
      - name: outcome
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          `pass` or `warning`. An `error` stops the build, so no release holds one.
      - name: affected
        data_type: bigint
        constraints: [{type: not_null}]
        description: How many rows, areas, patients or respondents fall short.
      - name: total
        data_type: bigint
        constraints: [{type: not_null}]
        description: How many were looked at.
      - name: message
        data_type: varchar
        constraints: [{type: not_null}]
        description: The result in plain words.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
