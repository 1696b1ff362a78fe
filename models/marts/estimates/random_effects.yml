models:
  - name: random_effects
    description: >-
      One row for each condition with a multilevel model, and each area of a level with random intercepts.
    data_tests:
      - unique_key:
          name: random_effects_grain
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
      - name: effect
        data_type: double
        constraints: [{type: not_null}]
        description: What the area adds to the log odds, beyond its risk factors, its covariates and any parent.
      - name: standard_error
        data_type: double
        constraints: [{type: not_null}]
        description: The standard error of the effect.
      - name: level_standard_deviation
        data_type: double
        constraints: [{type: not_null}]
        description: The standard deviation of the effects of all the areas of its level.
      - name: respondents
        data_type: integer
        description: The respondents that the effect rests on.
      - name: is_unsurveyed
        data_type: boolean
        constraints: [{type: not_null}]
        description: True if it has no respondents, or too few to show. Its effect is then 0.
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
