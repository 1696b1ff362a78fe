unit_tests:
  - name: a_parent_compares_the_same_practices_on_both_sides
    description: Q has no register and R no estimate. Each shows the side it has, and neither reaches the parent.
    model: qof_comparison
    given:
      - input: ref('study')
        rows: [{base_level: practice}]
      - input: ref('base_comparison')
        format: csv
        rows: |
          condition,area_code,population,cases,register,list_size,expected_cases,is_compared
          c,P,80,20,16,128,32,true
          c,Q,80,40,,,,false
          c,R,80,,64,128,,false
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
      - {input: ref('prevalence_estimates'), rows: []}
      - input: ref('areas')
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
