models:
  - name: risk_selection
    description: One row for each test of the selection, and for each term that stays.
  - name: risk_screening
    description: One row for each screened interaction.
  - name: risk_correlations
    description: One row for each fitted condition, if the survey has households.
  - name: candidate_fits
    description: One row for each coefficient of each candidate.
  - name: candidate_cells
    description: One row for each cell of each block of each candidate.
  - name: candidate_waves
    description: One row for each candidate and wave of the factorised sum.
  - name: candidate_batches
    description: The ranges of base areas in which the candidates are estimated.
  - name: candidate_estimates
    description: One row for each candidate and base area that it can estimate.
  - name: candidate_choice
    description: One row for each candidate, and one for each decision.
