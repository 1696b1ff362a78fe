models:
  - name: release_changes
    description: >-
      One row for each condition and area in this release or the one that it replaced. Empty for a first release.
    data_tests:
      - unique_key:
          name: release_changes_grain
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
      - name: previous_release
        data_type: varchar
        description: The name of the release that this one replaced.
      - name: status
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          `kept`, `new` or `gone`.
      - name: previous_prevalence
        data_type: double
        description: The prevalence in that release. Null unless the area is in both, and holds no withheld area.
      - name: prevalence
        data_type: double
        description: The prevalence now.
      - name: relative_change
        data_type: double
        description: The change in prevalence, as a share of what it was.
      - name: previous_cases
        data_type: double
        description: The cases in that release. Null if the study withholds small counts.
      - name: cases
        data_type: double
        description: '{{ doc("cases") }}'
      - name: previous_register
        data_type: double
        description: The register in that release. Null if the study withholds small counts.
      - name: register
        data_type: double
        description: The register now.
      - name: is_large
        data_type: boolean
        constraints: [{type: not_null}]
        description: >-
          True if the area has gone, or its prevalence, cases or register moved by more than
          `thresholds.large_change`.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
