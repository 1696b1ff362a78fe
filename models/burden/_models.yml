models:
  - name: burden_conditions
    description: One row for each condition that has a burden.
  - name: stratum_burden
    description: One row for each such condition, area and stratum, and one more for each group by deprivation.
  - name: standardised_burden
    description: One row for each such condition and area, and one more for each group by deprivation.
