models:
  - name: qof_comparison
    description: >-
      One row for each area and each condition that has a register. A larger area sums only the base areas that have
      both an estimate and a register. A missing side is null, never zero.
    data_tests:
      - unique_key:
          name: qof_comparison_grain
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
      - name: register
        data_type: double
        description: People on the disease register.
      - name: list_size
        data_type: double
        description: The list that the register is counted against, on the register's own ages.
      - name: qof_prevalence
        data_type: double
        description: The register as a share of its list.
      - name: model_prevalence
        data_type: double
        description: The estimate on the model's ages, which the England papers set against `qof_prevalence`.
      - name: expected_cases
        data_type: double
        description: Like for like, the cases that the model expects on the register's ages and list.
      - name: expected_prevalence
        data_type: double
        description: Expected cases as a share of the register's list.
      - name: gap
        data_type: double
        description: >-
          Expected cases less the register. It is a prompt to look, not a count of missed diagnoses. Null if the
          national detection ratio is implausible.
      - name: detection_ratio
        data_type: double
        description: The register divided by the expected cases.
      - name: status
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          One of `compared`, `withheld`, `no_register`, `no_estimate`, `no_estimate_or_register`, `not_comparable` (the
          register and the model are of different people) and `too_little_covered` (under half of the area has both).
      - name: areas_compared
        data_type: bigint
        constraints: [{type: not_null}]
        description: Base areas in this area, wholly or partly, that have both sides.
      - name: areas_left_out
        data_type: bigint
        constraints: [{type: not_null}]
        description: Base areas in this area, wholly or partly, that lack a side.
      - name: is_apportioned
        data_type: boolean
        description: '{{ doc("is_apportioned") }}'
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: is_doubtful
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_doubtful") }}'
      - name: register_doubt
        data_type: varchar
        description: '{{ doc("register_doubt") }}'
      - name: period
        data_type: varchar
        description: '{{ doc("period") }}'
      - name: unusual_list
        data_type: varchar
        description: '{{ doc("unusual_list") }}'
