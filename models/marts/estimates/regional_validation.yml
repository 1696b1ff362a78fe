models:
  - name: regional_validation
    description: >-
      One row for each fitted condition and each survey region, and for the country, with the summed local estimates
      beside the direct one.
    data_tests:
      - unique_key:
          name: regional_validation_grain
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
      - name: model_prevalence
        data_type: double
        constraints: [{type: not_null}]
        description: The local model's estimates, summed to this area.
      - name: direct_prevalence
        data_type: double
        constraints: [{type: not_null}]
        description: The survey's own estimate.
      - name: direct_lower_95
        data_type: double
        description: Its lower 95% limit.
      - name: direct_upper_95
        data_type: double
        description: Its upper 95% limit.
      - name: respondents
        data_type: integer
        constraints: [{type: not_null}]
        description: The respondents behind it.
      - name: difference
        data_type: double
        constraints: [{type: not_null}]
        description: The model's estimate less the direct one.
      - name: is_within_limits
        data_type: boolean
        description: True if the model's estimate lies within the direct limits.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
