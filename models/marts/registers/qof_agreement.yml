models:
  - name: qof_agreement
    description: >-
      One row for each condition, area level with three or more compared areas, and statistic of agreement between
      `model_prevalence` and `qof_prevalence`.
    data_tests:
      - unique_key:
          name: qof_agreement_grain
          arguments: {columns: [condition, area_level, statistic]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: area_level
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_level") }}'
      - name: statistic
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          `tau_a` for order; `difference_p0`, `_p25`, `_p50`, `_p75` and `_p100` for bias; `scale_tau_a` for spread;
          Bland and Altman's `difference_mean`, `agreement_lower` and `agreement_upper`. Differences are model less
          register, as proportions. `like_for_like_tau_a` takes `expected_prevalence` in place of `model_prevalence`.
      - name: estimate
        data_type: double
        constraints: [{type: not_null}]
        description: The statistic's value.
      - name: lower_95
        data_type: double
        description: Its lower 95% limit. Null for the extremes, and where there are too few areas.
      - name: upper_95
        data_type: double
        description: Its upper 95% limit. Null for the extremes, and where there are too few areas.
      - name: n
        data_type: integer
        constraints: [{type: not_null}]
        description: The number of areas compared.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: register_doubt
        data_type: varchar
        description: '{{ doc("register_doubt") }}'
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
