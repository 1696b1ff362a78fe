models:
  - name: head_count_checks
    description: One row for the head counts, on whether they agree with their totals and hold none as an area.
  - name: coverage_checks
    description: One row for each factor, on how well its table reaches the patients.
  - name: register_age_checks
    description: One row for each condition with a register, on whether the model covers the register's ages and sexes.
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
  - name: area_checks
    description: One row for each area level that the survey names by code, and each covariate.
  - name: stg_survey
    description: The rows of `input_survey`, once the inputs have passed the gate.
  - name: fit_inputs
    description: One row, by which a refresh knows that the fits still hold.
  - name: area_sources
    description: One row for each base area and each input file that should list it.
  - name: shape_checks
    description: One row for each area level with boundaries, on whether its areas find their shapes.
