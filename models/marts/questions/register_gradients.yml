models:
  - name: register_gradients
    description: One row for each register with a model, scored factor of `groups`, area of 30 base areas or more, and fifth.
    data_tests:
      - unique_key:
          name: register_gradients_grain
          arguments: {columns: [condition, area_level, area_code, factor, fifth]}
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
      - name: factor
        data_type: varchar
        constraints: [{type: not_null}]
        description: The factor whose scores are averaged for each base area.
      - name: fifth
        data_type: integer
        constraints: [{type: not_null}]
        description: >-
          A fifth of the nation's people, by their base area's score. 1 is the highest, or the most deprived.
      - name: base_areas
        data_type: integer
        constraints: [{type: not_null}]
        description: The area's base areas in that fifth that have both a register and an estimate.
      - name: list_size
        data_type: double
        description: The people on their lists.
      - name: register
        data_type: double
        description: The people on their registers.
      - name: expected_cases
        data_type: double
        description: The cases that the model expects on those lists.
      - name: detection_ratio
        data_type: double
        description: Registered over expected. Null for under five base areas.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
