models:
  - name: area_ranks
    description: One row for each condition and area, in the levels that have ten areas or more.
    data_tests:
      - unique_key:
          name: area_ranks_grain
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
      - name: prevalence
        data_type: double
        constraints: [{type: not_null}]
        description: '{{ doc("prevalence") }}'
      - name: rank
        data_type: integer
        constraints: [{type: not_null}]
        description: The estimate's place among the areas of its level. 1 is the highest prevalence.
      - name: areas
        data_type: integer
        constraints: [{type: not_null}]
        description: How many areas of that level are ranked.
      - name: rank_lower_95
        data_type: integer
        constraints: [{type: not_null}]
        description: A 95% limit for the rank that a count of everyone would give. It is the nearer to the top.
      - name: rank_upper_95
        data_type: integer
        constraints: [{type: not_null}]
        description: The other limit.
      - name: chance_in_highest_tenth
        data_type: double
        constraints: [{type: not_null}]
        description: The chance that such a count would put it in the highest tenth, from 0 to 1.
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
