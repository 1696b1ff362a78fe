models:
  - name: model_coefficients
    description: >-
      One row for each coefficient of each model. Reference levels have no row, nor has a term with a very small group
      of respondents, unless the estimates rest on it.
    data_tests:
      - unique_key:
          name: model_coefficients_grain
          arguments: {columns: [condition, model, term, level]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: model
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          `local` is the model that is applied to areas, unless there is a `multilevel` one. A fitted condition also has
          `complete`, with all the survey's chosen terms, and `univariable`, with each factor on its own.
      - name: term
        data_type: varchar
        constraints: [{type: not_null}]
        description: A factor, an interaction such as `sex:age_band`, or `intercept`.
      - name: level
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          The factor's level, an interaction's levels joined by colons, `all` for the intercept or `per_unit` for a
          covariate.
      - name: reference_level
        data_type: varchar
        description: The level that this one is compared with.
      - name: estimate
        data_type: double
        constraints: [{type: not_null}]
        description: The coefficient, in log odds.
      - name: standard_error
        data_type: double
        description: The design-based standard error of the coefficient, or that which printed limits imply.
      - name: odds_ratio
        data_type: double
        constraints: [{type: not_null}]
        description: The exponential of the coefficient.
      - name: lower_95
        data_type: double
        description: The odds ratio's lower 95% limit, by t on `degrees_of_freedom`, or as published.
      - name: upper_95
        data_type: double
        description: The odds ratio's upper 95% limit, by t on `degrees_of_freedom`, or as published.
      - name: p_value
        data_type: double
        description: Two-sided, by t on `degrees_of_freedom`.
      - name: degrees_of_freedom
        data_type: double
        description: The design's degrees of freedom or, after imputation, Barnard and Rubin's.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
