models:
  - name: what_if_estimates
    description: One row for each what-if, condition whose model has a factor that it moves, and area.
    data_tests:
      - unique_key:
          name: what_if_estimates_grain
          arguments: {columns: [condition, what_if, area_level, area_code]}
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
      - name: what_if
        data_type: varchar
        constraints: [{type: not_null}]
        description: The what-if's name in the study.
      - name: label
        data_type: varchar
        constraints: [{type: not_null}]
        description: The what-if in words.
      - name: population
        data_type: double
        description: '{{ doc("population") }}'
      - name: cases
        data_type: double
        description: The cases if people moved so, with the model held as it is.
      - name: prevalence
        data_type: double
        constraints: [{type: not_null}]
        description: Those cases as a share of the population.
      - name: change_in_cases
        data_type: double
        description: Those cases less today's. Below zero means fewer.
      - name: change_lower_95
        data_type: double
        description: '{{ doc("change_limit") }}'
      - name: change_upper_95
        data_type: double
        description: '{{ doc("change_limit") }}'
      - name: relative_change
        data_type: double
        constraints: [{type: not_null}]
        description: The change as a share of today's cases.
      - name: change_in_prevalence
        data_type: double
        constraints: [{type: not_null}]
        description: The prevalence less today's.
      - name: prevalence_change_lower_95
        data_type: double
        description: '{{ doc("change_limit") }}'
      - name: prevalence_change_upper_95
        data_type: double
        description: '{{ doc("change_limit") }}'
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
