models:
  - name: area_boundaries
    description: One row for each area that has a shape in the study's boundary files.
    data_tests:
      - unique_key:
          name: area_boundaries_grain
          arguments: {columns: [area_key]}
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
      - name: boundary_code
        data_type: varchar
        constraints: [{type: not_null}]
        description: The code that the boundary file has for it.
      - name: geometry
        data_type: varchar
        constraints: [{type: not_null}]
        description: A GeoJSON polygon or multipolygon, in longitude and latitude, simplified for drawing.
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
