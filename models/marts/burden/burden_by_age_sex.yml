models:
  - name: burden_by_age_sex
    description: One row for each condition that has a burden, area, sex and age band.
    data_tests:
      - unique_key:
          name: burden_by_age_sex_grain
          arguments: {columns: [condition, area_level, area_code, sex, age_band]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: area_key
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_key") }}'
      - name: area_level
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_level") }}'
      - name: area_code
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_code") }}'
      - name: sex
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("sex") }}'
      - name: age_band
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("age_band") }}'
      - name: population
        data_type: double
        description: '{{ doc("population") }}'
      - name: cases
        data_type: double
        description: '{{ doc("cases") }}'
      - name: yld
        data_type: double
        description: '{{ doc("yld") }}'
      - name: yll
        data_type: double
        description: '{{ doc("yll") }}'
      - name: daly
        data_type: double
        description: '{{ doc("daly") }}'
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
      - name: note
        data_type: varchar
        description: '{{ doc("strata_note") }}'
