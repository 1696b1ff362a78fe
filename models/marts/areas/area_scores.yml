models:
  - name: area_scores
    description: One row for each base area and factor of which it takes one level as a whole.
    data_tests:
      - unique_key:
          name: area_scores_grain
          arguments: {columns: [area_code, factor]}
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
      - name: factor
        data_type: varchar
        constraints: [{type: not_null}]
        description: The scored factor, such as `deprivation`.
      - name: score
        data_type: double
        constraints: [{type: not_null}]
        description: The mean of the scores of its people's zones.
      - name: level
        data_type: varchar
        constraints: [{type: not_null}]
        description: The level that a zone with this score would have.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
