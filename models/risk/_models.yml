models:
  - name: risk_coefficients
    description: One row for each condition and coefficient, with its row of the covariance matrix.
  - name: risk_cells
    description: One row for each cell of each block of each model, with its effect and the coefficients in it.
