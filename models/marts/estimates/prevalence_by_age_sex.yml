models:
  - name: prevalence_by_age_sex
    description: >-
      One row for each condition, estimated area, sex and age band that has people. With `thresholds.withhold_below`,
      only the prevalence is shown.
    data_tests:
      - unique_key:
          name: prevalence_by_age_sex_grain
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
      - name: population_share
        data_type: double
        description: This sex and age band's share of the area's population.
      - name: cases
        data_type: double
        description: '{{ doc("cases") }}'
      - name: prevalence
        data_type: double
        description: '{{ doc("prevalence") }}'
      - name: unadjusted_prevalence
        data_type: double
        description: '{{ doc("unadjusted_prevalence") }}'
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
