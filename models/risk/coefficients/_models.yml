models:
  - name: risk_coefficients
    description: One row for each condition and coefficient of its local model, with its row of the covariance matrix.
  - name: risk_cells
    description: One row for each cell of each block of each model, with its effect and the coefficients in it.
  - name: risk_group_shares
    description: One row for each condition, stratum and risk group whose share comes from the survey.
  - name: risk_waves
    description: One row for each model and wave of the factorised sum.
  - name: multilevel_fits
    description: One row for each coefficient of each multilevel model, and one for each of its random effects.
  - name: applied_coefficients
    description: One row for each condition and coefficient of the model that its estimates come from.
  - name: area_offsets
    description: One row for each multilevel model and base area.
