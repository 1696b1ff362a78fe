models:
  - name: burden_conditions
    description: One row for each condition that has a burden.
  - name: deprivation_cases
    description: One row for each such condition, base area, stratum and level of deprivation that has people.
  - name: stratum_burden
    description: One row for each such condition, area and stratum, and one more for each level of deprivation.
  - name: standardised_burden
    description: One row for each such condition and area, and one more for each level of deprivation.
