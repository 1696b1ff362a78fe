models:
  - name: risk_groups
    description: >-
      One row for each condition, stratum and combination of the factors whose shares come from the survey. A stratum
      with a very small group has one row with no levels, and so has the next smallest of its sex.
    data_tests:
      - unique_key:
          name: risk_groups_grain
          arguments: {columns: [condition, sex, age_band, levels]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: sex
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("sex") }}'
      - name: age_band
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("age_band") }}'
      - name: factors
        data_type: varchar
        constraints: [{type: not_null}]
        description: The factors, joined by colons.
      - name: levels
        data_type: varchar
        description: Their levels, joined by colons. Null if the stratum's groups are withheld.
      - name: respondents
        data_type: double
        description: Respondents in the group, averaged over any imputed copies.
      - name: share
        data_type: double
        description: The group's weighted share of the stratum.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
