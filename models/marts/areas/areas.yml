models:
  - name: areas
    description: One row for each area at every level, estimated or not.
    data_tests:
      - unique_key:
          name: areas_grain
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
      - name: area_name
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_name") }}'
      - name: parent_level
        data_type: varchar
        description: The level of the smallest area that holds all of this one.
      - name: parent_code
        data_type: varchar
        description: The code of that area.
      - name: placement
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          How base areas come to be in it. `base`: it is one. `listed`: the hierarchy file says so. `apportioned`: by
          where their patients live. `all`: it is the country.
      - name: is_unallocated
        data_type: boolean
        constraints: [{type: not_null}]
        description: True for the remainder that holds the base areas with no parent at this level.
      - name: missing_from
        data_type: varchar
        description: For a base area, the inputs that have no row for it, such as `registers`. Null if none.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
      - name: unusual_list
        data_type: varchar
        description: For a base area, why its list is unlike most. Null if it is not, or if the study has no lists.
      - name: official_code
        data_type: varchar
        description: Its `boundary_code` in the hierarchy, such as ONS's code for an ICB, or else its own code.
