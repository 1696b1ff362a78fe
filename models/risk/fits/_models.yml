models:
  - name: risk_fits
    description: One row for each coefficient of each complete and each local model.
  - name: risk_univariable_fits
    description: One row for each coefficient of each factor's own model, and for each such model that was refused.
  - name: risk_performance
    description: One row for each fitted condition, model and weighting, with its curves as lists.
  - name: risk_replicates
    description: One row for each condition and bootstrap replicate.
  - name: risk_adjustments
    description: One row for each condition, kind of adjustment and subject.
  - name: risk_small_terms
    description: One row for each fitted condition and term that has a group of very few respondents.
