models:
  - name: attributable_fractions
    description: One row for each condition, factor of its model and area. Empty unless the study has a what-if.
    data_tests:
      - unique_key:
          name: attributable_fractions_grain
          arguments: {columns: [condition, factor, area_level, area_code]}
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
        description: A risk factor other than age and sex.
      - name: reference_level
        data_type: varchar
        constraints: [{type: not_null}]
        description: The level that everyone is moved to. It is the factor's `reference`, or else its first.
      - name: attributable_cases
        data_type: double
        description: Today's cases less those if everyone were at that level.
      - name: attributable_fraction
        data_type: double
        constraints: [{type: not_null}]
        description: >-
          Those as a share of today's cases. It is below zero if that level has a higher risk. Factors overlap, so their
          fractions do not add up.
      - name: lower_95
        data_type: double
        description: A 95% limit for the fraction. Null only where `note` says why.
      - name: upper_95
        data_type: double
        description: A 95% limit for the fraction. Null only where `note` says why.
      - name: note
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("association") }}'
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
