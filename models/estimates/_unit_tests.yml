unit_tests:
  - name: a_parent_sums_gradients_and_not_variances
    description: With V = [[4, 1], [1, 9]], the parent's gradient (1, 2) + (6, 0) / 2 gives 64 + 16 + 36.
    model: coefficient_variances
    given:
      - input: ref('study')
        rows:
          - {base_level: practice}
      - input: ref('case_gradients')
        rows:
          - {model_id: 1, area_code: P, gradients: "[1, 2]"}
          - {model_id: 1, area_code: Q, gradients: "[6, 0]"}
      - input: ref('base_area_parents')
        rows:
          - {base_area_code: P, area_level: district, area_code: D, fraction: 1}
          - {base_area_code: Q, area_level: district, area_code: D, fraction: 0.5}
          - {base_area_code: Q, area_level: practice, area_code: Q, fraction: 1}
      - input: ref('applied_coefficients')
        rows:
          - {model_id: 1, parameter: 1, covariances: "[4, 1]"}
          - {model_id: 1, parameter: 2, covariances: "[1, 9]"}
    expect:
      rows:
        - {area_code: D, variance: 116}
        - {area_code: P, variance: 44}
        - {area_code: Q, variance: 144}
