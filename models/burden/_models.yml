models:
  - name: burden_conditions
    description: One row for each condition that has a burden.
  - name: deprivation_cases
    description: One row for each such condition, base area, stratum and level of deprivation that has people.
  - name: stratum_burden
    description: One row for each such condition, area and stratum, and one more for each level of deprivation.
  - name: standardised_burden
    description: One row for each such condition and area, and one more for each level of deprivation.
  - name: deprivation_fractions
    description: One row for each base area, apportioned area that it counts towards, stratum and level of deprivation.
  - name: apportioned_burden
    description: Parts of the people, cases and years lost of each condition, apportioned area, stratum and level.
  - name: stratum_deaths
    description: The years of life lost in each estimated base area, for each row of the deaths and stratum.
  - name: base_burden
    description: One row for each condition with a burden, base area, stratum and level of deprivation, or none.
