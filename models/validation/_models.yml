models:
  - name: validation_fits
    description: One row for each coefficient and effect of each trial, which is a model fitted on part of the survey.
  - name: validation_cells
    description: One row for each cell of each block of each trial.
  - name: validation_offsets
    description: One row for each multilevel trial and base area.
  - name: validation_waves
    description: One row for each trial and wave of the factorised sum.
  - name: validation_batches
    description: The ranges of base areas in which the trials are estimated.
  - name: validation_risks
    description: One row for each trial of area effects, base area and stratum, before its shift.
  - name: validation_moves
    description: One row for each stratum that a trial rakes or shifts, and one for each region that it shifts.
  - name: validation_errors
    description: One row for each trial and base area that it is scored on.
  - name: validation_totals
    description: One row for each trial and area that it is scored on.
  - name: validation_scores
    description: One row for each fitted condition, kind of hold-out and method.
