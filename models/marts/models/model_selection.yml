models:
  - name: model_selection
    description: >-
      One row for each test in each step of a condition's selection, and then for each term of its complete model.
    data_tests:
      - unique_key:
          name: model_selection_grain
          arguments: {columns: [condition, step, term]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: step
        data_type: integer
        constraints: [{type: not_null}]
        description: The order of the steps, from 1.
      - name: action
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          `add` or `remove` for a step that tried that, and `final` for the closing list.
      - name: term
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("term") }}'
      - name: decision
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          `added`, `left_out`, `removed`, `kept` or `refused`; in the closing list, `forced` or `selected`.
      - name: f_statistic
        data_type: double
        description: '{{ doc("f_statistic") }}'
      - name: term_df
        data_type: integer
        description: '{{ doc("term_df") }}'
      - name: denominator_df
        data_type: double
        description: '{{ doc("denominator_df") }}'
      - name: p_value
        data_type: double
        description: '{{ doc("p_value") }}'
      - name: adjusted_p_value
        data_type: double
        description: '{{ doc("adjusted_p_value") }}'
      - name: refusal
        data_type: varchar
        description: '{{ doc("refusal") }}'
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
