models:
  - name: prevalence_estimates
    description: >-
      One row for each condition and area that has an estimate, at every level. `excluded_areas` says why others
      have none.
    data_tests:
      - unique_key:
          name: prevalence_estimates_grain
          arguments: {columns: [condition, area_level, area_code]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: area_key
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_key") }}'
      - name: area_level
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_level") }}'
      - name: area_code
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_code") }}'
      - name: area_name
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_name") }}'
      - name: population
        data_type: double
        description: '{{ doc("population") }}'
      - name: cases
        data_type: double
        description: '{{ doc("cases") }}'
      - name: prevalence
        data_type: double
        constraints: [{type: not_null}]
        description: '{{ doc("prevalence") }}'
      - name: standard_error
        data_type: double
        description: '{{ doc("area_standard_error") }}'
      - name: lower_95
        data_type: double
        description: '{{ doc("area_limit") }}'
      - name: upper_95
        data_type: double
        description: '{{ doc("area_limit") }}'
      - name: prediction_lower_95
        data_type: double
        description: '{{ doc("prediction_limit") }}'
      - name: prediction_upper_95
        data_type: double
        description: '{{ doc("prediction_limit") }}'
      - name: standardised_prevalence
        data_type: double
        description: >-
          The prevalence in the 2013 European Standard Population, with the sexes alike. Null if a stratum is empty.
      - name: unadjusted_prevalence
        data_type: double
        constraints: [{type: not_null}]
        description: '{{ doc("unadjusted_prevalence") }}'
      - name: method
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("method") }}'
      - name: is_raking_fallback
        data_type: boolean
        constraints: [{type: not_null}]
        description: True if raking failed for the area or a part of it, which then has the independent estimate.
      - name: bootstrap_standard_error
        data_type: double
        description: A bootstrap's check on `model_standard_error`. Null when none was run.
      - name: bootstrap_lower_95
        data_type: double
        description: The 2.5th percentile of the bootstrap replicates.
      - name: bootstrap_upper_95
        data_type: double
        description: The 97.5th percentile of the bootstrap replicates.
      - name: bootstrap_normal_lower_95
        data_type: double
        description: The prevalence less 1.96 bootstrap standard errors, and at least 0.
      - name: bootstrap_normal_upper_95
        data_type: double
        description: The prevalence plus 1.96 bootstrap standard errors, and at most 1.
      - name: do_intervals_disagree
        data_type: boolean
        description: True if the bootstrap and the delta method differ by more than `thresholds.intervals_disagree`.
      - name: interval_note
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("interval_note") }}'
      - name: lsoa_coverage
        data_type: double
        constraints: [{type: not_null}]
        description: The share of the list whose home LSOA is known and has data, for the model's least covered factor.
      - name: population_coverage
        data_type: double
        constraints: [{type: not_null}]
        description: The share of the area's counted people who are in base areas with an estimate, leaving aside withheld areas.
      - name: is_low_coverage
        data_type: boolean
        constraints: [{type: not_null}]
        description: >-
          True if the product of the two coverages is below `thresholds.low_coverage`. So it is if the share covered is,
          once those who are withheld, uncounted or on no list are allowed for.
      - name: is_small_population
        data_type: boolean
        description: True if the population is below `thresholds.small_population`.
      - name: is_imprecise
        data_type: boolean
        description: True if the relative standard error is above `thresholds.imprecise`.
      - name: is_missing_from_a_source
        data_type: boolean
        description: True for a base area that some input lacks; `areas.missing_from` says which.
      - name: is_apportioned
        data_type: boolean
        description: '{{ doc("is_apportioned") }}'
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: is_covariance_rebuilt
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_covariance_rebuilt") }}'
      - name: is_unsurveyed
        data_type: boolean
        description: >-
          Under a multilevel model, true if most of its people live in areas with no effect of their own, since they
          have no respondents or too few to show. Its interval is wider. Otherwise null.
      - name: is_extrapolated
        data_type: boolean
        description: >-
          Under a multilevel model, true if most of its people live in base areas with a covariate outside its range in
          the survey's areas. Otherwise null.
      - name: model_standard_error
        data_type: double
        description: '{{ doc("model_standard_error") }}'
      - name: model_lower_95
        data_type: double
        description: '{{ doc("model_limit") }}'
      - name: model_upper_95
        data_type: double
        description: '{{ doc("model_limit") }}'
      - name: area_error_source
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_error_source") }}'
