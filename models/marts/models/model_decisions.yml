models:
  - name: model_decisions
    description: One row for each decision in a choice by criteria, as in the Irish documents' Appendix 4.
    data_tests:
      - unique_key:
          name: model_decisions_grain
          arguments: {columns: [condition, step]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: step
        data_type: integer
        constraints: [{type: not_null}]
        description: The order of the decisions, from 1.
      - name: criterion
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          `A.1` to `A.4`, `C.1` to `C.3`, or `final`.
      - name: candidate
        data_type: integer
        description: The model that is eliminated, current or chosen. Null where a criterion is relaxed.
      - name: alternative
        data_type: integer
        description: The model that the current one is compared with.
      - name: decision
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          `eliminated`, `relaxed`, `current_fits_better`, `swapped`, `no_difference`, `kept`,
          `current_is_more_precise`, `to_be_decided` or `chosen`.
      - name: reason
        data_type: varchar
        constraints: [{type: not_null}]
        description: The figures behind the decision, in words.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
