models:
  - name: change_drivers
    description: One row for each condition that has moved since the last release, area in both releases, and cause.
    data_tests:
      - unique_key:
          name: change_drivers_grain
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
      - name: area_name
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_name") }}'
      - name: driver
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          `population_size`, `age_sex`, a factor, `model_change` for the model and its settings, or `areas_changed` for
          base areas that joined or left.
      - name: change_in_cases
        data_type: double
        description: This cause's part. An area's parts add up to its change in cases.
      - name: change_in_prevalence
        data_type: double
        constraints: [{type: not_null}]
        description: The same for its prevalence.
      - name: previous_release
        data_type: varchar
        constraints: [{type: not_null}]
        description: The name of the release that this one replaced.
      - name: note
        data_type: varchar
        description: How much of the area is compared, if its base areas have changed.
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
