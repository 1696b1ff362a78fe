models:
  - name: case_finding
    description: >-
      One row for each condition and base area that has both an estimate and a register. A gap is a prompt to look,
      not proof of missed diagnoses.
    data_tests:
      - unique_key:
          name: case_finding_grain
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
      - name: area_name
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("area_name") }}'
      - name: register
        data_type: double
        constraints: [{type: not_null}]
        description: People on the register.
      - name: expected_cases
        data_type: double
        constraints: [{type: not_null}]
        description: The model's cases on the register's own ages and list.
      - name: gap
        data_type: double
        description: >-
          `expected_cases` less `register`. Null if `national_ratio` is implausible.
      - name: detection_ratio
        data_type: double
        constraints: [{type: not_null}]
        description: >-
          `register` over `expected_cases`.
      - name: national_ratio
        data_type: double
        constraints: [{type: not_null}]
        description: The same for all compared areas together.
      - name: relative_ratio
        data_type: double
        constraints: [{type: not_null}]
        description: >-
          `register` over `fitted_register`. The funnel's limits are for this.
      - name: z_score
        data_type: double
        constraints: [{type: not_null}]
        description: Its distance from 1, in standard deviations that allow for over-dispersion.
      - name: funnel_lower_95
        data_type: double
        constraints: [{type: not_null}]
        description: The lower 95% limit for an area of this size.
      - name: funnel_upper_95
        data_type: double
        constraints: [{type: not_null}]
        description: The upper 95% limit.
      - name: funnel_lower_998
        data_type: double
        constraints: [{type: not_null}]
        description: The lower 99.8% limit.
      - name: funnel_upper_998
        data_type: double
        constraints: [{type: not_null}]
        description: The upper 99.8% limit.
      - name: signal
        data_type: varchar
        constraints: [{type: not_null}]
        description: >-
          `very_low` or `very_high` outside the 99.8% limits, `low` or `high` outside the 95% ones, or else
          `as_expected`.
      - name: is_outside_poisson_998
        data_type: boolean
        constraints: [{type: not_null}]
        description: True if it would be outside 99.8% limits that allowed for chance alone.
      - name: peer_group
        data_type: integer
        constraints: [{type: not_null}]
        description: Its group of areas with a similar mix of ages, sexes and risk factors.
      - name: peers
        data_type: bigint
        constraints: [{type: not_null}]
        description: The areas in that group, itself included.
      - name: peer_rank
        data_type: bigint
        constraints: [{type: not_null}]
        description: Its rank among them, from 1 for the highest `relative_ratio`.
      - name: peer_upper_quartile
        data_type: double
        constraints: [{type: not_null}]
        description: Its own `detection_ratio`, had it the `relative_ratio` that a quarter of them exceed.
      - name: extra_at_upper_quartile
        data_type: double
        description: How many more people it would register at that ratio. Null where `gap` is.
      - name: is_doubtful
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_doubtful") }}'
      - name: method
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("method") }}'
      - name: caution
        data_type: varchar
        constraints: [{type: not_null}]
        description: What a gap does not show.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: register_doubt
        data_type: varchar
        description: '{{ doc("register_doubt") }}'
      - name: period
        data_type: varchar
        description: '{{ doc("period") }}'
      - name: unusual_list
        data_type: varchar
        description: '{{ doc("unusual_list") }}'
      - name: fitted_register
        data_type: double
        constraints: [{type: not_null}]
        description: What it would register at all areas' ratios for each age, which are in `register_ratios_by_age`.
      - name: is_age_adjusted
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_age_adjusted") }}'
