unit_tests:
  - name: source_age_bands_are_recoded_to_strata
    description: >-
      A finer band is pooled, a straddling one is split by year, a table by age alone serves both sexes, and a
      stratum that is only partly covered has no data.
    model: stg_amounts
    given:
      - input: ref('input_amounts')
        rows:
          - {factor: f, zone_code: L1, first_age: 16, last_age: 19, level: a, amount: 10}
          - {factor: f, zone_code: L1, first_age: 20, last_age: 27, level: a, amount: 80}
      - input: ref('study_levels')
        rows: [{factor: f, level: a, is_by_stratum: true}]
      - input: ref('study_strata')
        rows:
          - {stratum_id: 1, sex: female, first_age: 16, last_age: 24}
          - {stratum_id: 2, sex: male, first_age: 25, last_age: 27}
          - {stratum_id: 3, sex: female, first_age: 25, last_age: 34}
    expect:
      rows:
        - {stratum_id: 1, amount: 60}
        - {stratum_id: 2, amount: 30}
