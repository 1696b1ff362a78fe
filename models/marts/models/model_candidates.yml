models:
  - name: model_candidates
    description: >-
      One row for each nested candidate of each condition that is chosen by criteria, as in the Irish documents'
      Appendix 2.
    data_tests:
      - unique_key:
          name: model_candidates_grain
          arguments: {columns: [condition, candidate]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: candidate
        data_type: integer
        constraints: [{type: not_null}]
        description: '{{ doc("candidate") }}'
      - name: terms
        data_type: varchar
        constraints: [{type: not_null}]
        description: Its terms, in their order of entry.
      - name: cases_per_variable
        data_type: double
        constraints: [{type: not_null}]
        description: Criterion A.1, the sample's cases over the model's variables.
      - name: small_group_share
        data_type: double
        constraints: [{type: not_null}]
        description: Criterion A.2, the share of its risk groups with too few respondents.
      - name: largest_relative_error
        data_type: double
        constraints: [{type: not_null}]
        description: Criterion A.3, the largest relative standard error of any base area.
      - name: modifiable_variables
        data_type: integer
        constraints: [{type: not_null}]
        description: Criterion A.4, its variables other than age and sex.
      - name: roc_area
        data_type: double
        constraints: [{type: not_null}]
        description: Its unweighted area under the ROC curve.
      - name: fails
        data_type: varchar
        description: The absolute criteria that it fails, whether or not they were later relaxed.
      - name: is_initial
        data_type: boolean
        constraints: [{type: not_null}]
        description: True for the model at which forward selection stopped, which is the complete model.
      - name: is_final
        data_type: boolean
        constraints: [{type: not_null}]
        description: True for the chosen model, which is the local one.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
