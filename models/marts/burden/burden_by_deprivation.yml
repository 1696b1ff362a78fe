models:
  - name: burden_by_deprivation
    description: One row for each condition that has a burden, area and level of deprivation that has people there.
    data_tests:
      - unique_key:
          name: burden_by_deprivation_grain
          arguments: {columns: [condition, area_level, area_code, level]}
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
      - name: level
        data_type: varchar
        constraints: [{type: not_null}]
        description: A level of the study's deprivation factor.
      - name: deprivation_order
        data_type: integer
        constraints: [{type: not_null}]
        description: 1 for the most deprived level, rising with the distance from it in the study's list.
      - name: population
        data_type: double
        description: '{{ doc("population") }}'
      - name: cases
        data_type: double
        description: '{{ doc("cases") }}'
      - name: yld
        data_type: double
        description: '{{ doc("yld") }}'
      - name: yll
        data_type: double
        description: '{{ doc("yll") }}'
      - name: daly
        data_type: double
        description: '{{ doc("daly") }}'
      - name: yld_rate
        data_type: double
        description: '{{ doc("yld_rate") }}'
      - name: yld_rate_lower_95
        data_type: double
        description: '{{ doc("level_rate_limit") }}'
      - name: yld_rate_upper_95
        data_type: double
        description: '{{ doc("level_rate_limit") }}'
      - name: daly_rate
        data_type: double
        description: '{{ doc("daly_rate") }}'
      - name: daly_rate_lower_95
        data_type: double
        description: '{{ doc("level_rate_limit") }}'
      - name: daly_rate_upper_95
        data_type: double
        description: '{{ doc("level_rate_limit") }}'
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
      - name: gradient_note
        data_type: varchar
        description: '{{ doc("gradient_note") }}'
      - name: area_name
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_name") }}'
