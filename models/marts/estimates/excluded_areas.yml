models:
  - name: excluded_areas
    description: >-
      One row for each condition and base area that has no estimate, with the reason. A larger area is here if some of
      its people have an estimate, but under half.
    data_tests:
      - unique_key:
          name: excluded_areas_grain
          arguments: {columns: [condition, area_level, area_code]}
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
      - name: area_name
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_name") }}'
      - name: population
        data_type: double
        description: '{{ doc("population") }}'
      - name: reason
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          One of `no_age_sex_counts`, `no_people_of_these_ages`, `no_lsoa_rows`, `no_risk_factor_data`, `withheld` and
          `too_little_covered`.
      - name: explanation
        data_type: varchar
        constraints: [{type: not_null}]
        description: The reason in plain words.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
