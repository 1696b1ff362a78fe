description: >-
  Diabetes, depression and coronary heart disease in every county of the United States: multilevel models fitted on
  CDC's 2016 Behavioral Risk Factor Surveillance System, and applied to the American Community Survey of 2012-16.

areas:
  level: county
  country: {code: US, name: United States}

inputs:
  population:
    <<: &acs {area: GEO.id2, heading_rows: 2, encoding: latin-1}
    file: ACS_*_B01001_with_ann.*
    wide: "Estimate; {sex}: - {age}"
  hierarchy:
    <<: *acs
    file: ACS_*_B01001_with_ann.*
    name: Geography
    derive:
      state: floor(Id2 / 1000)
      state_name: split_part(Geography, ', ', -1)
    pad: {state: 2}
    parents:
      state: {code: state, name: state_name}
  tables:
    race:
      <<: *acs
      file: [ACS_*_B01001_with_ann.*, ACS_*_B01001B_with_ann.*, ACS_*_B01001H_with_ann.*, ACS_*_B01001I_with_ann.*]
      stack: true
      from_name: ACS_*_5YR_{race}_with_ann.*
      level: race
      wide: "Estimate; {sex}: - {age}"
    education:
      <<: *acs
      file: ACS_*_B15001_with_ann.*
      wide: "Estimate; {sex}: - {age}: - {level}"
    poverty:
      <<: *acs
      file: ACS_*_B17001_with_ann.*
  boundaries:
    county:
      <<: &atlas {file: "*counties-10m.*json*", code: id, projection: albers_usa, optional: true}
      layer: counties
    state: {<<: *atlas, layer: states}

survey:
  waves:
    2016: {file: brfss2016.*}
  # Each person is a PSU, and some strata hold only one.
  design: {weight: _LLCPWT, stratum: _STSTR, lonely_psu: adjust}
  areas:
    state: {column: _STATE, pad: 2}
  columns:
    DIABETE3: {codes: [1, 2, 3, 4], missing: [7, 9]}
    ADDEPEV2: {codes: [1, 2], missing: [7, 9]}
    CVDCRHD4: {codes: [1, 2], missing: [7, 9]}

# Resampling would leave out the error of the states' effects.
bootstrap: {replicates: 0}

factors:
  sex:
    survey: SEX
    missing: [9]
    levels: {female: {codes: 2}, male: {codes: 1}}
  age_band:
    survey: _AGE80
    levels: [18_24, 25_34, 35_44, 45_54, 55_64, 65_74, 75_plus]
  race:
    survey: _RACE
    missing: [9]
    local: {table: race}
    levels:
      white: {codes: 1, labels: B01001H}
      # The ACS counts Black Hispanic people under both, which makes "other" a little too small.
      black: {codes: 2, labels: B01001B}
      hispanic: {codes: 8, labels: B01001I}
      other: {codes: [3, 4, 5, 6, 7], labels: B01001, is_remainder: true}
  education:
    survey: _EDUCAG
    missing: [9]
    local: {table: education}
    levels:
      degree: {codes: 4, labels: ["Bachelor's degree", Graduate or professional degree]}
      some_college: {codes: 3, labels: ["Some college, no degree", "Associate's degree"]}
      high_school: {codes: 2, labels: High school graduate (includes equivalency)}
      no_diploma: {codes: 1, labels: [Less than 9th grade, "9th to 12th grade, no diploma"]}

covariates:
  # The percentage below the poverty level, of those whose income is known.
  poverty: {table: poverty, value: 100 * HD01_VD02 / HD01_VD01}

conditions:
  diabetes:
    label: Diagnosed diabetes
    # Diabetes in pregnancy alone, and pre-diabetes, count as no.
    outcome: DIABETE3 = 1
    terms: &terms [sex, age_band, race, education]
    multilevel: &states {levels: [state], covariates: [poverty]}
  depression:
    label: Ever diagnosed with depression
    outcome: ADDEPEV2 = 1
    terms: *terms
    multilevel: *states
    ever_diagnosed: true
  chd:
    label: Angina or coronary heart disease
    outcome: CVDCRHD4 = 1
    terms: *terms
    multilevel: *states

# Fit on a tenth, which is the size of a large national survey, and score on the other nine.
validation: {split_by: SEQNO, parts: 10, repeats: 5}
