models:
  - name: model_terms
    description: >-
      One row for each term of each fitted model, with the test that all its coefficients are zero. That is withheld
      for a term with a very small group of respondents, unless the estimates rest on it.
    data_tests:
      - unique_key:
          name: model_terms_grain
          arguments: {columns: [condition, model, term]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: model
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("model") }}'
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
      - name: vif
        data_type: double
        description: The generalised variance inflation factor. To compare terms, take its root of order `term_df`.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
