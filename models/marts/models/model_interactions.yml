models:
  - name: model_interactions
    description: >-
      One row for each screened interaction, added on its own to the complete model. The test is withheld if a cell
      has very few respondents.
    data_tests:
      - unique_key:
          name: model_interactions_grain
          arguments: {columns: [condition, term]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: term
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("term") }}'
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
      - name: roc_area
        data_type: double
        description: The unweighted area under the ROC curve of the model with this interaction.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
