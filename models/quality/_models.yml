models:
  - name: coverage_checks
    description: One row for each factor, on how well its table reaches the patients.
  - name: condition_checks
    description: One row for each condition and check on its areas.
  - name: register_age_checks
    description: One row for each condition with a register, on whether the model covers the register's ages and sexes.
  - name: model_checks
    description: One row for each condition and check on its sample, selection and bootstrap.
  - name: lookup_checks
    description: One row for each lookup between LSOA vintages.
  - name: level_checks
    description: One row for each factor and each apportioned area level, on whether its levels are filled.
  - name: source_checks
    description: One row for each file of areas and each dated file, on whether it fits the others.
  - name: input_quality
    description: One row for each check of the gate. An error stops everything below it.
  - name: method_checks
    description: One row for each check on what forecasts, burdens, benchmarks and proxies need.
  - name: shift_checks
    description: One row for each condition and check on its benchmark and area effects.
  - name: register_checks
    description: One row for each condition and check on its register.
  - name: disclosure_checks
    description: One row for each condition and check on what its estimates could give away.
  - name: area_checks
    description: One row for each area level that the survey names by code, and each covariate.
  - name: multilevel_checks
    description: One row for each condition and check on its multilevel model, or on a bootstrap that it cannot have.
