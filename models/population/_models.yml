models:
  - name: age_sex_counts
    description: One row for each base area, sex and source age band.
  - name: stratum_populations
    description: One row for each condition, base area and stratum that has people.
  - name: marginals
    description: One row for each base area, factor, stratum and level. Stratum 0 stands for everyone.
  - name: national_shares
    description: One row for each factor and level, for the reference population of published odds ratios.
