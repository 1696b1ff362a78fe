models:
  - name: qof_history
    description: >-
      One row for each condition, period and area with a register, as the files give it. Larger areas hold today's
      base areas, so read their `qof_prevalence` over time and not their counts.
    data_tests:
      - unique_key:
          name: qof_history_grain
          arguments: {columns: [condition, period, area_level, area_code]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: period
        data_type: varchar
        description: '{{ doc("period") }}'
      - name: year
        data_type: integer
        description: The year in which the period ends.
      - name: area_key
        data_type: varchar
        constraints: [{type: not_null}]
        description: The level and the code together. It joins to `areas`, unless all its base areas have closed.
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
      - name: register
        data_type: double
        constraints: [{type: not_null}]
        description: People on the disease register.
      - name: list_size
        data_type: double
        constraints: [{type: not_null}]
        description: The list that the file gives beside it.
      - name: qof_prevalence
        data_type: double
        description: The register as a share of that list. Null if it is more than the list.
      - name: base_areas
        data_type: bigint
        constraints: [{type: not_null}]
        description: Base areas in this area, wholly or partly, with a register in this period.
      - name: closed_areas
        data_type: bigint
        constraints: [{type: not_null}]
        description: >-
          Those of them that no current file names. Between the base level and the country they are "Unallocated".
      - name: previous_period
        data_type: varchar
        description: The area's last period before this one.
      - name: change_in_register
        data_type: double
        description: >-
          The register less that of `previous_period`, over the base areas that are withheld in neither. Null if the
          register's ages changed.
      - name: is_sudden_change
        data_type: boolean
        constraints: [{type: not_null}]
        description: True if there is a `change_note`.
      - name: change_note
        data_type: varchar
        description: What changed suddenly since `previous_period`, and its usual cause.
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: min_age
        data_type: integer
        description: The register's youngest age in this period, if its file says.
