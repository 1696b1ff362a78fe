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
    columns:
      - {name: model_id, description: '{{ doc("model_id") }}'}
      - {name: parameter, description: The coefficient's number. With `model_id` it is the key.}
      - {name: condition, description: '{{ doc("condition") }}'}
      - {name: term, description: "The intercept, a factor, an interaction or a covariate."}
      - {name: level, description: The term's level.}
      - {name: estimate, description: Its effect on the log odds.}
      - {name: root, description: "A column of R, where RR' is the covariance. Null if the model has none."}
      - {name: degrees_of_freedom, description: Null if the model is a published one.}
      - {name: t_quantile, description: The multiple of its standard error that gives 95% limits.}
      - {name: centre, description: A covariate's mean over the survey's areas. Otherwise null.}
      - {name: unadjusted_estimate, description: "Its effect by the papers' method, which differs in a multilevel model."}
  - name: area_offsets
    description: One row for each multilevel model and base area.
