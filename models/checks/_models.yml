models:
  - name: condition_checks
    description: One row for each condition and check on its areas.
  - name: model_checks
    description: One row for each condition and check on its sample, selection and bootstrap.
  - name: shift_checks
    description: One row for each condition and check on its benchmark and area effects.
  - name: register_checks
    description: One row for each condition and check on its register.
  - name: disclosure_checks
    description: One row for each condition and check on what its estimates could give away.
  - name: multilevel_checks
    description: One row for each condition and check on its multilevel model, or on a bootstrap that it cannot have.
