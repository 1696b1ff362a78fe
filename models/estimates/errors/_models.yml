models:
  - name: stratum_periods
    description: One row for each estimated target, stratum and period.
  - name: target_errors
    description: >-
      One row for each estimated target and period. An error is how far its cases move when one source is off by a
      standard deviation.
    columns:
      - {name: model_id, description: '{{ doc("model_id") }}'}
      - {name: area_code, description: '{{ doc("base_area_code") }}'}
      - {name: period_id, description: '{{ doc("period_id") }}'}
      - {name: people, description: The sum over its strata.}
      - {name: cases, description: The sum over its strata.}
      - {name: slope, description: '{{ doc("slope") }}'}
      - {name: coefficient_errors, description: One error for each coefficient. Null if the model has no covariance.}
      - {name: effects, description: "Its other sources: random effects, regions' effects and false negatives."}
      - {name: effect_errors, description: One error for each of `effects`.}
  - name: area_cells
    description: One row for each estimated target, with its shares as lists for the bootstrap.
