models:
  - name: area_totals
    description: One row for each condition, period and area at any level that has an estimate.
    columns:
      - {name: model_id, description: '{{ doc("model_id") }}'}
      - {name: condition, description: '{{ doc("condition") }}'}
      - {name: period_id, description: '{{ doc("period_id") }}'}
      - {name: area_level, description: '{{ doc("area_level") }}'}
      - {name: area_code, description: '{{ doc("area_code") }}'}
      - {name: people, description: The sum over its base areas.}
      - {name: cases, description: The sum over its base areas.}
      - {name: slope, description: '{{ doc("slope") }}'}
      - {name: slope_squares, description: "The sum of its base areas' squared slopes, which tells how many it is worth."}
      - {name: coefficient_variance, description: The variance of `cases` from the coefficients. Null with no covariance.}
      - {name: model_variance, description: "The same, with that from `target_errors.effects`."}
      - {name: t_quantile, description: The multiple of a standard error that gives 95% limits.}
  - name: stratum_totals
    description: One row for each condition, area at any level and stratum.
  - name: bootstrap_estimates
    description: One row for each bootstrapped condition and estimated area.
  - name: area_coverage
    description: One row for each condition and area at any level that has people.
    columns:
      - {name: estimated, description: Its people in base areas with an estimate.}
      - {name: residents, description: "Its people with a head count, scaled up for homes that no list reaches."}
      - {name: everyone, description: "The same, scaled up for base areas with no head count."}
      - {name: is_partial, description: True if under half of `everyone` is estimated. It then has no estimate.}
  - name: area_estimates
    description: >-
      One row for each condition and area at any level that has an estimate, with its method and flags. A mart
      shows an area's modelled figures only if it is here.
  - name: reported_areas
    description: One row for each area that the release holds, if it is for only some.
