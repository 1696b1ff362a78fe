models:
  - name: measured_spreads
    description: The rows of `risk_adjustments`, and one for each published model whose registers tell how areas vary.
  - name: area_limits
    description: One row for each condition, period and area at any level that has an estimate.
    columns:
      - {name: condition, description: '{{ doc("condition") }}'}
      - {name: period_id, description: '{{ doc("period_id") }}'}
      - {name: area_level, description: '{{ doc("area_level") }}'}
      - {name: area_code, description: '{{ doc("area_code") }}'}
      - {name: prevalence, description: '{{ doc("prevalence") }}'}
      - {name: model_standard_error, description: '{{ doc("model_standard_error") }}'}
      - {name: model_lower_95, description: '{{ doc("model_limit") }}'}
      - {name: model_upper_95, description: '{{ doc("model_limit") }}'}
      - {name: standard_error, description: '{{ doc("area_standard_error") }}'}
      - {name: lower_95, description: '{{ doc("area_limit") }}'}
      - {name: upper_95, description: '{{ doc("area_limit") }}'}
      - {name: prediction_lower_95, description: '{{ doc("prediction_limit") }}'}
      - {name: prediction_upper_95, description: '{{ doc("prediction_limit") }}'}
      - {name: area_error_source, description: '{{ doc("area_error_source") }}'}
      - {name: model_id, description: '{{ doc("model_id") }}'}
      - {name: people, description: Its people in that period.}
      - {name: slope, description: '{{ doc("slope") }}'}
      - {name: area_variance, description: "What the model does not know about the area, as a variance on the log odds."}
      - {name: chance, description: A count of its people has this variance times p (1 - p).}
      - {name: interval_note, description: '{{ doc("interval_note") }}'}
  - name: group_estimates
    description: One row for each condition, area and group that may be shown.
  - name: drawn_ranks
    description: One row for each condition and area, in the levels that have ten or more.
