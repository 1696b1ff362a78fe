models:
  - name: estimate_summaries
    description: >-
      One row for each condition and area level, with the spread of its areas' prevalences. Each area counts once,
      whatever its size.
    data_tests:
      - unique_key:
          name: estimate_summaries_grain
          arguments: {columns: [condition, area_level]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: area_level
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_level") }}'
      - name: areas
        data_type: bigint
        constraints: [{type: not_null}]
        description: The number of estimated areas.
      - name: mean
        data_type: double
        constraints: [{type: not_null}]
        description: Their mean prevalence.
      - name: standard_deviation
        data_type: double
        description: The standard deviation of their prevalences.
      - name: p0
        data_type: double
        constraints: [{type: not_null}]
        description: The lowest prevalence.
      - name: p5
        data_type: double
        constraints: [{type: not_null}]
        description: The 5th percentile.
      - name: p25
        data_type: double
        constraints: [{type: not_null}]
        description: The lower quartile.
      - name: p50
        data_type: double
        constraints: [{type: not_null}]
        description: The median.
      - name: p75
        data_type: double
        constraints: [{type: not_null}]
        description: The upper quartile.
      - name: p95
        data_type: double
        constraints: [{type: not_null}]
        description: The 95th percentile.
      - name: p100
        data_type: double
        constraints: [{type: not_null}]
        description: The highest prevalence.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
