models:
  - name: stg_conditions
    description: One row for each condition, with its register's youngest age.
  - name: stg_registers
    description: One row for each condition and base area with a usable register.
  - name: stg_amounts
    description: One row for each factor, zone, stratum and level.
  - name: stg_survey
    description: The rows of `input_survey`, once the inputs have passed the gate.
  - name: fit_inputs
    description: One row, by which a refresh knows that the fits still hold.
  - name: age_sex_counts
    description: One row for each base area, sex and source age band.
