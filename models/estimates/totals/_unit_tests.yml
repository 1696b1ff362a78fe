unit_tests:
  - name: a_parent_sums_errors_and_not_variances
    description: >-
      D has all of P and half of Q. Its coefficients' errors are (1, 2) + (6, 0) / 2, which give 16 + 4. The effect
      that they share gives (1 + 4 / 2) squared, and Q's own (2 / 2) squared.
    model: area_totals
    given:
      - input: ref('study')
        rows:
          - {base_level: practice}
      - input: ref('target_errors')
        format: sql
        rows: |
          select 1 as model_id, 0 as period_id, 10.0 as people, 1.0 as cases, 1.0 as slope, *
          from (values ('P', [1.0, 2], ['a'], [1.0]), ('Q', [6.0, 0], ['a', 'b'], [4.0, 2]))
            as own (area_code, coefficient_errors, effects, effect_errors)
      - input: ref('base_area_parents')
        rows:
          - {base_area_code: P, area_level: district, area_code: D, area_id: 1, fraction: 1}
          - {base_area_code: Q, area_level: district, area_code: D, area_id: 1, fraction: 0.5}
          - {base_area_code: Q, area_level: practice, area_code: Q, area_id: 2, fraction: 1}
      - input: ref('applied_coefficients')
        rows:
          - {model_id: 1, parameter: 1}
    expect:
      rows:
        - {area_code: D, people: 15, coefficient_variance: 20, model_variance: 30}
        - {area_code: P, people: 10, coefficient_variance: 5, model_variance: 6}
        - {area_code: Q, people: 10, coefficient_variance: 36, model_variance: 56}
