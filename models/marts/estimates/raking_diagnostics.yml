models:
  - name: raking_diagnostics
    description: One row for each raked condition and estimated base area.
    data_tests:
      - unique_key:
          name: raking_diagnostics_grain
          arguments: {columns: [condition, area_code]}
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
      - name: sweeps
        data_type: integer
        constraints: [{type: not_null}]
        description: Passes over the margins, up to 500.
      - name: largest_miss
        data_type: double
        constraints: [{type: not_null}]
        description: The largest difference between a raked share and the area's own.
      - name: is_converged
        data_type: boolean
        constraints: [{type: not_null}]
        description: True if that is at most 1e-7.
      - name: effective_sample_size
        data_type: double
        constraints: [{type: not_null}]
        description: Kish's effective number of respondents behind the raked shares. It is 0 without convergence.
      - name: is_raked
        data_type: boolean
        constraints: [{type: not_null}]
        description: False if the area fell back to the independent method, for want of convergence or of respondents.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
