models:
  - name: area_membership
    description: One row for each base area and each area that it counts towards, itself included.
    data_tests:
      - unique_key:
          name: area_membership_grain
          arguments: {columns: [base_area_code, area_level, area_code]}
    columns:
      - name: base_area_code
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("base_area_code") }}'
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
      - name: fraction
        data_type: double
        constraints: [{type: not_null}]
        description: The share of the base area that counts. It is 1 unless the level is apportioned.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
