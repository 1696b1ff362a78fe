models:
  - name: variant_models
    description: One row for each model and each variant that it is applied to.
  - name: variant_batches
    description: The ranges of base areas in which the variants are built.
  - name: group_marginals
    description: One row for each base area, group that is known by place, factor, stratum and level.
  - name: variant_errors
    description: As `target_errors`, with variants for periods. A group's row also lists its people and cases by stratum.
  - name: variant_totals
    description: As `area_totals`, with variants for periods.
  - name: group_strata
    description: One row for each model, area, group and stratum that has people.
