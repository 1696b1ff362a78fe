models:
  - name: prevalence_drivers
    description: >-
      One row for each condition, estimated area and driver. An area's contributions add up to its prevalence less
      that of all areas together.
    data_tests:
      - unique_key:
          name: prevalence_drivers_grain
          arguments: {columns: [condition, area_level, area_code, driver]}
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
      - name: driver
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          `age_sex`, a risk factor, a covariate, `area_effects` (random intercepts), `dependence` (what raking changes)
          or `adjustments` (Fay-Herriot effects, false negatives and benchmarks).
      - name: contribution
        data_type: double
        constraints: [{type: not_null}]
        description: >-
          How much higher the prevalence is because of it, as a proportion. It describes the model, not causes.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
