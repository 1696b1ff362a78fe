models:
  - name: area_shares
    description: >-
      The marginal tables. One row for each base area, factor and level, and for each sex and age band if the factor
      is known by them.
    data_tests:
      - unique_key:
          name: area_shares_grain
          arguments: {columns: [area_code, factor, sex, age_band, level]}
    columns:
      - name: area_code
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_code") }}'
      - name: factor
        data_type: varchar
        constraints: [{type: not_null}]
        description: A risk factor other than age and sex, which are in `prevalence_by_age_sex`.
      - name: sex
        data_type: varchar
        description: Null if the share applies to everyone.
      - name: age_band
        data_type: varchar
        description: Null if the share applies to everyone.
      - name: level
        data_type: varchar
        constraints: [{type: not_null}]
        description: A level of the factor.
      - name: share
        data_type: double
        constraints: [{type: not_null}]
        description: The share of people at this level, from 0 to 1.
      - name: coverage
        data_type: double
        constraints: [{type: not_null}]
        description: The share of the area's list whose home LSOA is known and has data for the factor.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
