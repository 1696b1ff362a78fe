models:
  - name: case_finding
    description: >-
      One row for each condition and base area that has a register and, if there is a model, an estimate. Each
      condition's rows start in `visit_order`. A signal is a prompt to look, not proof of missed diagnoses.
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
        description: The model's cases on the register's own ages and list. Null with no model.
      - name: gap
        data_type: double
        description: >-
          `expected_cases` less `register`. Null if `national_ratio` is implausible.
      - name: detection_ratio
        data_type: double
        description: >-
          `register` over `expected_cases`.
      - name: national_ratio
        data_type: double
        description: The same for all compared areas together.
      - name: relative_ratio
        data_type: double
        description: >-
          `register` over `fitted_register`. The funnel's limits are for this.
      - name: z_score
        data_type: double
        description: >-
          Its distance from 1, in standard deviations of areas like it. Null where `signal` is, as are the limits and
          peers.
      - name: funnel_lower_95
        data_type: double
        description: The lower 95% limit for an area of this size and kind.
      - name: funnel_upper_95
        data_type: double
        description: The upper 95% limit.
      - name: funnel_lower_998
        data_type: double
        description: The lower 99.8% limit.
      - name: funnel_upper_998
        data_type: double
        description: The upper 99.8% limit.
      - name: signal
        data_type: varchar
        description: >-
          `very_low` or `very_high` outside the 99.8% limits, `low` or `high` outside the 95% ones, or else
          `as_expected`. Null if there is a `no_signal_reason`.
      - name: is_outside_poisson_998
        data_type: boolean
        description: True if it would be outside 99.8% limits that allowed for chance alone.
      - name: peer_group
        data_type: integer
        description: Its group of areas whose usual registers are alike, and for like reasons.
      - name: peers
        data_type: bigint
        description: The areas in that group, itself included.
      - name: peer_rank
        data_type: bigint
        description: Its rank among them, from 1 for the highest `relative_ratio`.
      - name: peer_upper_quartile
        data_type: double
        description: Its own `detection_ratio`, had it the `relative_ratio` that a quarter of them exceed.
      - name: extra_at_upper_quartile
        data_type: double
        description: >-
          People to find: the smaller of `fitted_register` and `expected_cases`, less `register`, and at least 0. Null
          unless the signal is low and the row is not doubtful.
      - name: is_doubtful
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_doubtful") }}'
      - name: method
        data_type: varchar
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
        description: >-
          The usual register: what areas with the same kind of people record, outside its own larger area. Null if that
          cannot be fitted.
      - name: is_age_adjusted
        data_type: boolean
        constraints: [{type: not_null}]
        description: True if there is a `fitted_register`, which always allows for age.
      - name: list_size
        data_type: double
        constraints: [{type: not_null}]
        description: The list that the register is counted against, on the register's own ages.
      - name: visit_order
        data_type: bigint
        description: Whom to visit first, from 1 for the lowest `z_score`. Null where `extra_at_upper_quartile` is.
      - name: no_signal_reason
        data_type: varchar
        description: Why it has no signal. Null if it has one.
      - name: low_since
        data_type: varchar
        description: The period since which it has been low in every year that is given. Null unless it is low now.
      - name: has_lasted
        data_type: boolean
        description: True if it is low in every year that is given. Null unless it is low now and has an earlier year.
      - name: registers_judged
        data_type: bigint
        constraints: [{type: not_null}]
        description: The area's registers that have a signal, over all conditions.
      - name: registers_low
        data_type: bigint
        constraints: [{type: not_null}]
        description: Those of them that are low or very low.
      - name: is_low_across_the_board
        data_type: boolean
        constraints: [{type: not_null}]
        description: >-
          True if a third or more of them are low, and at least four. That points to its coding or its list, so its rows
          are doubtful.
