models:
  - name: targets
    description: One row for each condition and base area.
  - name: target_strata
    description: One row for each estimated target and stratum that has people.
  - name: area_batches
    description: The ranges of base areas in which the largest tables are built.
  - name: block_shares
    description: One row for each estimated target and block, with its cells' shares as a list.
  - name: block_products
    description: One row for each estimated target, and for each stratum with blocks of its own. Waves are lists.
  - name: stratum_estimates
    description: One row for each condition, estimated base area and stratum, with its expected cases.
  - name: base_estimates
    description: One row for each condition and base area, with its expected cases.
  - name: case_gradients
    description: One row for each fitted condition, estimated base area and period, with its gradients as a list.
  - name: case_variances
    description: One row for each fitted condition, period and estimated area, with the variance of its cases.
  - name: area_cells
    description: One row for each condition and estimated base area, with its shares as lists.
  - name: bootstrap_estimates
    description: One row for each bootstrapped condition and estimated area.
  - name: raked_risks
    description: One row for each raked target and stratum that has people.
  - name: stratum_risks
    description: One row for each target and stratum that has people, before any shift.
  - name: region_effects
    description: One row for each condition with area effects and each of the survey's regions.
  - name: shifted_risks
    description: One row for each target and stratum of the conditions that have a shift.
  - name: stratum_periods
    description: One row for each condition, estimated base area, stratum and period.
  - name: coefficient_variances
    description: One row for each fitted condition, period and estimated area.
  - name: unexplained_variances
    description: One row for each estimated area and condition whose survey has clusters or names areas.
  - name: base_drivers
    description: One row for each estimated target and driver.
  - name: condition_methods
    description: One row for each condition.
  - name: unadjusted_risks
    description: One row for each estimated target of a multilevel model, and stratum.
  - name: cluster_variances
    description: One row for each area and condition whose survey has clusters.
  - name: stratum_totals
    description: One row for each condition, area at any level and stratum.
  - name: area_estimates
    description: One row for each condition and area at any level that has an estimate.
  - name: centred_drivers
    description: One row for each condition, estimated base area and driver.
