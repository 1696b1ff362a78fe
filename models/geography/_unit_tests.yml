unit_tests:
  - name: homes_reach_the_other_vintage_and_districts
    description: The homes are 2011 LSOAs. S was split across two districts, and W is in no lookup.
    model: lsoa_zones
    given:
      - input: ref('patient_homes')
        rows: [{lsoa_code: U}, {lsoa_code: S}, {lsoa_code: W}]
      - input: ref('study')
        rows: [{country_code: null}]
      - input: ref('input_lookups')
        format: csv
        rows: |
          lookup,piece,geography,code
          l,1,old,U
          l,1,new,U
          l,1,district,D1
          l,2,old,S
          l,2,new,S1
          l,2,district,D1
          l,3,old,S
          l,3,new,S2
          l,3,district,D2
    expect:
      format: csv
      rows: |
        lsoa_code,geography,zone_code,fraction
        U,old,U,1
        U,new,U,1
        U,district,D1,1
        U,home,U,1
        S,old,S,1
        S,new,S1,0.5
        S,new,S2,0.5
        S,district,D1,0.5
        S,district,D2,0.5
        S,home,S,1
        W,home,W,1

  - name: quantiles_keep_ties_together_and_cut_points_close_above
    model: deprivation_quintiles
    given:
      - input: ref('study')
        rows: [{country_code: ALL}]
      - input: ref('study_levels')
        rows:
          - {factor: equal, level: low, position: 1}
          - {factor: equal, level: high, position: 2}
          - {factor: fixed, level: low, position: 1, cut_points: "[8.49]"}
          - {factor: fixed, level: high, position: 2, cut_points: "[8.49]"}
      - input: ref('input_scores')
        format: csv
        rows: |
          factor,zone_code,score
          equal,ALL,0
          equal,A,1
          equal,A2,1
          equal,A3,1
          equal,B,2
          equal,C,2
          equal,D,9
          fixed,A,8.49
          fixed,B,8.5
    expect:
      format: csv
      rows: |
        factor,zone_code,level
        equal,A,low
        equal,A2,low
        equal,A3,low
        equal,B,high
        equal,C,high
        equal,D,high
        fixed,A,low
        fixed,B,high

  - name: a_split_lsoa_pools_its_parts_and_a_merged_one_takes_the_whole
    model: lsoa_shares
    given:
      - input: ref('factor_geographies')
        rows: [{factor: f, geography: new}]
      - input: ref('lsoa_zones')
        format: csv
        rows: |
          lsoa_code,geography,zone_code,fraction
          S,new,S1,0.25
          S,new,S2,0.25
          S,new,S3,0.5
          M1,new,M,1
          M2,new,M,1
      - input: ref('zone_amounts')
        format: csv
        rows: |
          factor,zone_code,stratum_id,level,amount
          f,S1,0,a,100
          f,S2,0,a,50
          f,S2,0,b,250
          f,M,0,a,10
          f,M,0,b,30
    expect:
      format: csv
      rows: |
        lsoa_code,level,share,coverage
        S,a,0.375,0.5
        S,b,0.625,0.5
        M1,a,0.25,1
        M1,b,0.75,1
        M2,a,0.25,1
        M2,b,0.75,1

  - name: patients_take_the_shares_of_their_homes
    model: patients_by_level
    given:
      - input: ref('base_areas')
        rows: [{area_code: P}]
      - input: ref('patient_homes')
        rows:
          - {area_code: P, lsoa_code: L1, patients: 100}
          - {area_code: P, lsoa_code: L2, patients: 20}
          - {area_code: P, lsoa_code: NO2011, patients: 40}
      - input: ref('lsoa_shares')
        rows:
          - {lsoa_code: L1, factor: f, stratum_id: 0, level: a, share: 0.25}
          - {lsoa_code: L1, factor: f, stratum_id: 0, level: b, share: 0.75}
          - {lsoa_code: L2, factor: f, stratum_id: 0, level: a, share: 1}
    expect:
      rows:
        - {area_code: P, level: a, patients: 45}
        - {area_code: P, level: b, patients: 75}

  - name: districts_are_apportioned_and_strays_are_unallocated
    model: base_area_parents
    given:
      - input: ref('study')
        rows: [{country_code: E}]
      - input: ref('base_areas')
        rows: [{area_code: P}, {area_code: Q}]
      - input: ref('study_area_levels')
        rows:
          - {area_level: pcn, placement: listed, unallocated_code: U}
          - {area_level: district, placement: apportioned, unallocated_code: unallocated}
          - {area_level: country, placement: all}
      - input: ref('input_hierarchy')
        rows: [{base_area_code: P, area_level: pcn, code: N1}]
      - input: ref('patient_homes')
        rows:
          - {area_code: P, lsoa_code: L1, patients: 20}
          - {area_code: P, lsoa_code: L2, patients: 20}
          - {area_code: P, lsoa_code: L3, patients: 40}
          - {area_code: P, lsoa_code: NO2011, patients: 60}
      - input: ref('lsoa_zones')
        rows:
          - {lsoa_code: L1, geography: district, zone_code: D1, fraction: 1}
          - {lsoa_code: L2, geography: district, zone_code: D1, fraction: 0.5}
          - {lsoa_code: L2, geography: district, zone_code: D2, fraction: 0.5}
    expect:
      format: csv
      rows: |
        base_area_code,area_level,area_code,fraction
        P,pcn,N1,1
        P,district,D1,0.375
        P,district,D2,0.125
        P,district,unallocated,0.5
        P,country,E,1
        Q,pcn,U,1
        Q,district,unallocated,1
        Q,country,E,1
