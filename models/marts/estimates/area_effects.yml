models:
  - name: area_effects
    description: >-
      One row for each condition with area effects and each of the survey's regions, with its Fay-Herriot estimate.
      Withheld areas take no part. If `direct_estimates` withholds the regions, their workings are null here.
    data_tests:
      - unique_key:
          name: area_effects_grain
          arguments: {columns: [condition, area_code]}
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
      - name: synthetic_prevalence
        data_type: double
        description: "What the region's risk factors predict: those of its areas or, unless `is_covered`, of its respondents."
      - name: direct_prevalence
        data_type: double
        description: The survey's own estimate. Null if the region has too few respondents, or no cases.
      - name: direct_standard_error
        data_type: double
        description: Its design-based standard error.
      - name: variance
        data_type: double
        description: The estimated variance of the regions' effects. At 0, no region moves.
      - name: direct_weight
        data_type: double
        description: The weight of the direct estimate, on the logit scale.
      - name: effect
        data_type: double
        constraints: [{type: not_null}]
        description: The shift of the region's log odds.
      - name: standard_error
        data_type: double
        description: The root of the effect's mean squared error.
      - name: prevalence
        data_type: double
        description: >-
          The Fay-Herriot estimate, before any correction for false negatives or benchmark. Null if it would rest on
          areas that hold under half of the region's people.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
      - name: is_covered
        data_type: boolean
        constraints: [{type: not_null}]
        description: >-
          False if the study's areas cover little of the region. They then take its `effect`, and need not add up to
          its `prevalence`.
