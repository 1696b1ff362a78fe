models:
  - name: area_limits
    description: One row for each condition, period and area at any level that has an estimate.
