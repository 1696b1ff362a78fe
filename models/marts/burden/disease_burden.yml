models:
  - name: disease_burden
    description: One row for each condition that has a burden and each area that has an estimate.
    data_tests:
      - unique_key:
          name: disease_burden_grain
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
      - name: yld
        data_type: double
        description: '{{ doc("yld") }}'
      - name: yll
        data_type: double
        description: '{{ doc("yll") }}'
      - name: daly
        data_type: double
        description: '{{ doc("daly") }}'
      - name: yld_lower_95
        data_type: double
        description: >-
          `yld` at the prevalence's `lower_95`. The disability weights are taken to be exact.
      - name: yld_upper_95
        data_type: double
        description: >-
          `yld` at the prevalence's `upper_95`.
      - name: daly_lower_95
        data_type: double
        description: >-
          From the prevalence's limits and chance in the deaths. Null if those are under ten, over all their years.
      - name: daly_upper_95
        data_type: double
        description: The upper limit of the same.
      - name: yld_rate
        data_type: double
        description: '{{ doc("yld_rate") }}'
      - name: yld_rate_lower_95
        data_type: double
        description: '{{ doc("rate_limit") }}'
      - name: yld_rate_upper_95
        data_type: double
        description: '{{ doc("rate_limit") }}'
      - name: daly_rate
        data_type: double
        description: '{{ doc("daly_rate") }}'
      - name: daly_rate_lower_95
        data_type: double
        description: '{{ doc("rate_limit") }}'
      - name: daly_rate_upper_95
        data_type: double
        description: '{{ doc("rate_limit") }}'
      - name: yld_deprivation_ratio
        data_type: double
        description: >-
          `yld_rate` among the area's most deprived people over that among its least deprived.
      - name: daly_deprivation_ratio
        data_type: double
        description: The same for `daly_rate`.
      - name: disability_weight
        data_type: double
        constraints: [{type: not_null}]
        description: The sum over severities of share x weight.
      - name: adjustment
        data_type: double
        constraints: [{type: not_null}]
        description: The study's factor on `yld`, which is 1 unless it says otherwise.
      - name: rating
        data_type: varchar
        description: >-
          `green`, `amber` or `red`, from the mean of the analyst's three scores. Null without them.
      - name: is_ever_diagnosed
        data_type: boolean
        constraints: [{type: not_null}]
        description: True if the cases include people who have recovered.
      - name: method
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("method") }}'
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: is_apportioned
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_apportioned") }}'
      - name: is_covariance_rebuilt
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_covariance_rebuilt") }}'
      - name: share_ill_now
        data_type: double
        description: The share of the cases that count towards `yld`. It is 1 unless they were ever diagnosed.
      - name: area_error_source
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_error_source") }}'
      - name: gradient_note
        data_type: varchar
        description: '{{ doc("gradient_note") }}'
