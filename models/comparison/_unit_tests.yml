unit_tests:
  - name: head_counts_are_on_the_registers_ages
    description: P has 128 people aged 18 and over.
    model: register_lists
    given:
      - input: ref('register_age_checks')
        rows: [{subject: c, qof_group: DEP, register_first_age: 18}]
      - input: ref('age_sex_counts')
        rows:
          - {area_code: P, first_age: 0, last_age: 14, people: 999}
          - {area_code: P, first_age: 15, last_age: 19, people: 100}
          - {area_code: P, first_age: 20, last_age: 120, people: 88}
      - input: ref('stg_registers')
        rows: [{condition: c, area_code: P, register: 24, list_size: 256, is_latest: true}]
      - {input: ref('qof_groups'), rows: []}
    expect:
      rows: [{area_code: P, list_size: 256, modelled_list_size: 128, is_list_of_everyone: false}]

  - name: expected_cases_are_on_the_registers_ages_and_list
    description: P has 128 people of register age with 16 cases, and the register's list is twice that.
    model: base_comparison
    given:
      - input: ref('study')
        rows: [{withhold_below: 0}]
      - input: ref('study_registers')
        rows: [{condition: c, has_model: true}]
      - {input: ref('marginals'), rows: []}
      - input: ref('base_estimates')
        rows:
          - {condition: c, area_code: P, cases: 20, register_cases: 16}
          - {condition: c, area_code: Q, cases: 5, register_cases: 5}
      - {input: ref('known_areas'), rows: []}
      - input: ref('register_lists')
        rows: [{condition: c, area_code: P, register: 24, list_size: 256, modelled_list_size: 128}]
    expect:
      rows:
        - {area_code: P, expected_cases: 32, is_compared: true}
        - {area_code: Q, expected_cases: null, is_compared: false}

  - name: a_parent_compares_the_same_practices_on_both_sides
    description: Q has no register and R no estimate. Each shows the side it has, and neither reaches the parent.
    model: area_comparison
    given:
      - input: ref('study')
        rows: [{base_level: practice}]
      - input: ref('base_comparison')
        format: csv
        rows: |
          condition,area_code,population,cases,register,list_size,expected_cases,is_compared,has_model
          c,P,80,20,16,128,32,true,true
          c,Q,80,40,,,,false,true
          c,R,80,,64,128,,false,true
      - input: ref('base_area_parents')
        format: csv
        rows: |
          base_area_code,area_level,area_code,fraction
          P,practice,P,1
          Q,practice,Q,1
          R,practice,R,1
          P,pcn,N,1
          Q,pcn,N,1
          R,pcn,N,1
      - {input: ref('implausible_registers'), rows: []}
      - {input: ref('unusual_lists'), rows: []}
      - {input: ref('stg_registers'), rows: []}
      - {input: ref('condition_doubts'), rows: []}
      - {input: ref('area_estimates'), rows: []}
      - {input: ref('area_coverage'), rows: []}
      - input: ref('area_tree')
        format: csv
        rows: |
          area_level,area_code
          practice,P
          practice,Q
          practice,R
          pcn,N
    expect:
      format: csv
      rows: |
        area_code,qof_prevalence,model_prevalence,gap,detection_ratio,status,areas_left_out
        P,0.125,0.25,16,0.5,compared,0
        Q,,0.5,,,no_register,1
        R,0.5,,,,no_estimate,1
        N,0.125,0.25,16,0.5,compared,2
