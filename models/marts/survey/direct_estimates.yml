models:
  - name: direct_estimates
    description: >-
      One row for each fitted condition and group of respondents, with the prevalence straight from the survey. A
      breakdown that has a group smaller than `thresholds.fewest_respondents` is left out whole, as is one that would
      give back a count that `sample_characteristics` withholds.
    data_tests:
      - unique_key:
          name: direct_estimates_grain
          arguments: {columns: [condition, breakdown, level]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: breakdown
        data_type: varchar
        constraints: [{type: not_null}]
        description: One of `all`, `wave`, `sex`, `age_band`, `sex:age_band` and the survey's region.
      - name: level
        data_type: varchar
        constraints: [{type: not_null}]
        description: The group within that breakdown.
      - name: respondents
        data_type: integer
        constraints: [{type: not_null}]
        description: Respondents in the group.
      - name: prevalence
        data_type: double
        constraints: [{type: not_null}]
        description: The weighted share with the condition.
      - name: standard_error
        data_type: double
        description: By linearisation over the design. Null if the group has too few PSUs, no cases or only cases.
      - name: lower_95
        data_type: double
        description: The lower 95% limit, on the logit scale with t on the group's degrees of freedom.
      - name: upper_95
        data_type: double
        description: The upper 95% limit, on the logit scale with t on the group's degrees of freedom.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
