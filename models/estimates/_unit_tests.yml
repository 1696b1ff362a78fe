unit_tests:
  - name: a_parent_sums_gradients_and_not_variances
    description: With V = [[4, 1], [1, 9]], the parent's gradient (1, 2) + (6, 0) / 2 gives 64 + 16 + 36.
    model: coefficient_variances
    given:
      - input: ref('case_gradients')
        rows:
          - {condition: c, area_code: P, parameter: 1, gradient: 1}
          - {condition: c, area_code: P, parameter: 2, gradient: 2}
          - {condition: c, area_code: Q, parameter: 1, gradient: 6}
          - {condition: c, area_code: R, parameter: 2, gradient: 1}
      - input: ref('base_area_parents')
        rows:
          - {base_area_code: P, area_level: district, area_code: D, fraction: 1}
          - {base_area_code: Q, area_level: district, area_code: D, fraction: 0.5}
          - {base_area_code: R, area_level: practice, area_code: R, fraction: 1}
      - input: ref('risk_coefficients')
        rows:
          - {condition: c, parameter: 1, covariances: "[4, 1]"}
          - {condition: c, parameter: 2, covariances: "[1, 9]"}
    expect:
      rows:
        - {area_code: D, variance: 116}
        - {area_code: R, variance: 9}
