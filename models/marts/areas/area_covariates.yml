models:
  - name: area_covariates
    description: >-
      One row for each covariate and area. If any estimate is withheld, only the other base areas have rows.
    data_tests:
      - unique_key:
          name: area_covariates_grain
          arguments: {columns: [covariate, area_level, area_code]}
    columns:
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
      - name: covariate
        data_type: varchar
        constraints: [{type: not_null}]
        description: Its name in the study.
      - name: value
        data_type: double
        constraints: [{type: not_null}]
        description: The area's own value, or the mean over its people.
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
