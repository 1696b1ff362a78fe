models:
  - name: cell_weights
    description: >-
      A table function, `cell_weights(condition, area_code)`, with one row for each combination of levels in one
      base area. The area's prevalence is `sum(weight * risk)`.
    columns:
      - name: condition
        description: '{{ doc("condition") }}'
      - name: area_code
        description: '{{ doc("base_area_code") }}'
      - name: levels
        description: A map from each factor to the cell's level, read as `levels['bmi']`.
      - name: weight
        description: The share of the area's people in the cell, which is the product of its levels' shares.
      - name: log_odds
        description: The sum of the coefficients that apply to the cell.
      - name: risk
        description: The probability that someone in the cell has the condition.
      - name: is_synthetic
        description: '{{ doc("is_synthetic") }}'
