models:
  - name: inequalities
    description: One row for each condition, area and way of grouping its people.
    data_tests:
      - unique_key:
          name: inequalities_grain
          arguments: {columns: [condition, area_level, area_code, factor]}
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
        description: '{{ doc("grouping") }}'
      - name: from_level
        data_type: varchar
        description: The group at the line's start, which is the least deprived.
      - name: to_level
        data_type: varchar
        description: The group at its end, which is the most deprived.
      - name: slope_index
        data_type: double
        description: >-
          The standardised prevalence at the line's end less that at its start. Above zero means more illness among the
          deprived.
      - name: slope_lower_95
        data_type: double
        description: '{{ doc("index_limit") }}'
      - name: slope_upper_95
        data_type: double
        description: '{{ doc("index_limit") }}'
      - name: relative_index
        data_type: double
        description: The prevalence at the line's end over that at its start.
      - name: relative_lower_95
        data_type: double
        description: '{{ doc("index_limit") }}'
      - name: relative_upper_95
        data_type: double
        description: '{{ doc("index_limit") }}'
      - name: note
        data_type: varchar
        constraints: [{type: not_null}]
        description: What the gradient rests on, or why there is none.
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
