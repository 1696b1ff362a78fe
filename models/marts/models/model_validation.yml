models:
  - name: model_validation
    description: >-
      One row for each fitted condition, kind of hold-out and method, with how near its estimates come to the direct
      estimates of respondents that it never saw. Only `prevalence validate` fills it.
    data_tests:
      - unique_key:
          name: model_validation_grain
          arguments: {columns: [condition, held_out, method]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: held_out
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          `respondents` of every area, or whole `areas`.
      - name: method
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          `direct`, `independent` (the papers'), `raked`, `area_effects`, `multilevel` or `multilevel_with_covariates`.
      - name: is_chosen
        data_type: boolean
        constraints: [{type: not_null}]
        description: True for the method that the study publishes.
      - name: beats_chosen
        data_type: boolean
        description: True if its error is at least 5% below that method's, and a paired t-test over areas agrees.
      - name: area_level
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_level") }}'
      - name: comparisons
        data_type: integer
        constraints: [{type: not_null}]
        description: How many estimates were scored, over all the splits.
      - name: error
        data_type: double
        description: The root mean squared difference from the yardstick, which is the held-out direct estimate.
      - name: yardstick_error
        data_type: double
        description: The root mean squared standard error of the yardstick. Even the truth would have this `error`.
      - name: net_error
        data_type: double
        description: The error against the truth, which is what is left once the yardstick's is taken away in squares.
      - name: bias
        data_type: double
        description: The mean of the estimate less the yardstick.
      - name: correlation
        data_type: double
        description: Pearson's, between the estimates and the yardstick.
      - name: standard_error
        data_type: double
        description: The root mean square of the standard errors that the method claims.
      - name: coverage
        data_type: double
        description: The share of differences within 1.96 times the root sum of squares of the two standard errors.
      - name: prediction_coverage
        data_type: double
        description: The same for the prediction limits.
      - name: refusal
        data_type: varchar
        description: Why the method could not be scored, if it could not.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: model_coverage
        data_type: double
        description: As `coverage`, for `model_standard_error`.
      - name: share_of_areas
        data_type: double
        constraints: [{type: not_null}]
        description: >-
          The share of the published areas of `area_level` that this test stands for. Held-out `respondents` stand for
          those that the survey reaches, and held-out `areas` for the rest.
