models:
  - name: block_products
    description: One row for each estimated target, and for each stratum with blocks of its own. Waves are lists.
  - name: unadjusted_risks
    description: One row for each estimated target of a multilevel model, and stratum.
  - name: raked_risks
    description: One row for each raked target and stratum that has people.
  - name: stratum_risks
    description: One row for each target and stratum that has people, before any shift.
  - name: region_effects
    description: One row for each condition with area effects and each of the survey's regions.
  - name: shifted_risks
    description: One row for each target and stratum of the conditions that have a shift.
  - name: stratum_estimates
    description: One row for each estimated target and stratum that has people, after shifts and withholding.
    columns:
      - {name: target_id, description: '{{ doc("target_id") }}'}
      - {name: stratum_id, description: A sex and age band of `study_strata`. With `target_id` it is the key.}
      - {name: model_id, description: '{{ doc("model_id") }}'}
      - {name: condition, description: '{{ doc("condition") }}'}
      - {name: area_code, description: '{{ doc("base_area_code") }}'}
      - {name: people, description: Its head count.}
      - {name: share, description: Its share of the target's people.}
      - {name: independent_risk, description: Their mean risk by the papers' method.}
      - {name: is_raked, description: True if the next risk is from raking.}
      - {name: unshifted_risk, description: Their mean risk by the study's own method.}
      - {name: risk, description: "The same after area effects, false negatives and benchmarks."}
      - {name: cases, description: "`people` x `risk`."}
      - {name: register_cases, description: The cases among those whom the register covers.}
  - name: base_estimates
    description: One row for each target, with its expected cases or the reason that it has none.
