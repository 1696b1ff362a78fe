models:
  - name: prevalence_by_group
    description: One row for each condition, area and group that has people there, if the model tells the groups apart.
    data_tests:
      - unique_key:
          name: prevalence_by_group_grain
          arguments: {columns: [condition, area_level, area_code, factor, level]}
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
      - name: factor
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("grouping") }}'
      - name: level
        data_type: varchar
        constraints: [{type: not_null}]
        description: The group. Numbered parts run from 1 for the highest scores, as indices of deprivation do.
      - name: position
        data_type: integer
        constraints: [{type: not_null}]
        description: The group's place in the factor, from 1 for the least deprived.
      - name: population
        data_type: double
        description: '{{ doc("population") }}'
      - name: population_share
        data_type: double
        constraints: [{type: not_null}]
        description: The group's share of the area's people.
      - name: cases
        data_type: double
        description: The groups' cases add up to the area's.
      - name: prevalence
        data_type: double
        description: '{{ doc("prevalence") }}'
      - name: lower_95
        data_type: double
        description: '{{ doc("group_limit") }}'
      - name: upper_95
        data_type: double
        description: '{{ doc("group_limit") }}'
      - name: standardised_prevalence
        data_type: double
        description: With the ages of the 2013 European Standard Population, and equal sexes. Null if one is empty.
      - name: standardised_lower_95
        data_type: double
        description: '{{ doc("group_limit") }}'
      - name: standardised_upper_95
        data_type: double
        description: '{{ doc("group_limit") }}'
      - name: note
        data_type: varchar
        description: Why the differences between its groups are not this area's own. Null if they are.
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
