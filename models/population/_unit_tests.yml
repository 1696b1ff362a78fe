unit_tests:
  - name: a_band_that_straddles_a_limit_is_split_by_year
    description: Sixteen and over takes four fifths of 15-19, and a register of 18 and over takes two.
    model: stratum_populations
    given:
      - input: ref('stg_conditions')
        rows:
          - condition: c
            first_age: 16
            last_age: 120
            sexes: "['female']"
            register_first_age: 18
            estimated_first_age: 16
            estimated_last_age: 120
            estimated_sexes: "['female']"
      - input: ref('study_strata')
        rows:
          - {stratum_id: 1, sex: female, first_age: 16, last_age: 24}
          - {stratum_id: 2, sex: male, first_age: 16, last_age: 24}
      - input: ref('age_sex_counts')
        format: csv
        rows: |
          area_code,sex,first_age,last_age,people
          P,female,10,14,999
          P,female,15,19,100
          P,female,20,24,7
          P,male,20,24,999
    expect:
      rows: [{stratum_id: 1, people: 87, register_people: 47}]

  - name: shares_leave_out_patients_with_no_data_and_report_them
    model: marginals
    given:
      - input: ref('study_levels')
        rows: [{factor: f, level: a}, {factor: f, level: b}, {factor: f, level: empty}]
      - input: ref('known_areas')
        rows: [{area_code: P, placed_patients: 160, listed_patients: 150}]
      - input: ref('patients_by_level')
        rows:
          - {area_code: P, factor: f, stratum_id: 0, level: a, patients: 45}
          - {area_code: P, factor: f, stratum_id: 0, level: b, patients: 75}
      - {input: ref('patient_homes'), rows: []}
      - {input: ref('lsoa_shares'), rows: []}
      - {input: ref('zone_amounts'), rows: []}
      - {input: ref('factor_geographies'), rows: []}
      - {input: ref('base_areas'), rows: []}
      - {input: ref('whole_area_levels'), rows: []}
    expect:
      rows:
        - {level: a, share: 0.375, coverage: 0.75}
        - {level: b, share: 0.625, coverage: 0.75}
        - {level: empty, share: 0, coverage: 0.75}
