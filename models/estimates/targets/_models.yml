models:
  - name: targets
    description: One row for each condition and base area.
    columns:
      - {name: target_id, description: The key. Targets are numbered in order of area.}
      - {name: model_id, description: '{{ doc("model_id") }}'}
      - {name: condition, description: '{{ doc("condition") }}'}
      - {name: area_code, description: '{{ doc("base_area_code") }}'}
      - {name: population, description: Its people of the condition's ages and sexes.}
      - {name: exclusion, description: Why it cannot be estimated. Null if it can.}
      - {name: missing_factors, description: The factors and covariates for which it has no data.}
      - {name: lsoa_coverage, description: "The share of its people whose home has data, for the least covered factor."}
      - {name: log_odds, description: "Its offset, under a multilevel model. Otherwise this and the rest are null."}
      - {name: drivers, description: The names of the offset's parts.}
      - {name: parts, description: What each of `drivers` adds to the offset.}
      - {name: loadings, description: How the offset's error moves with that of each coefficient.}
      - {name: sources, description: The areas whose random effects it takes.}
      - {name: errors, description: The offset's error from each of `sources`.}
      - {name: unsurveyed_share, description: The share of it that lies in areas with no effect of their own.}
      - {name: is_extrapolated, description: True if a covariate is outside its range in the survey's areas.}
  - name: block_shares
    description: One row for each estimated target and block of its model.
    columns:
      - {name: target_id, description: '{{ doc("target_id") }}'}
      - {name: area_code, description: '{{ doc("base_area_code") }}'}
      - {name: block_id, description: A block of `risk_cells`. With `target_id` it is the key.}
      - {name: stratum_id, description: "The stratum whose block it is, or 0 if it is everyone's."}
      - {name: first_cell_id, description: The block's first cell in `risk_cells`. The others follow it.}
      - {name: shares, description: The share of the area's people in each of the block's cells.}
  - name: target_strata
    description: One row for each estimated target and stratum that has people.
  - name: condition_methods
    description: One row for each condition.
  - name: area_batches
    description: The ranges of base areas in which the largest tables are built.
