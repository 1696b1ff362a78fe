description: >-
  Coronary heart disease and diabetes in a made-up Republic of Ireland, by the method and codings of the Institute of
  Public Health in Ireland's technical documents of 2012. Nothing in it is real.
synthetic: true
generate: {layout: ireland}

areas:
  level: local_health_office
  country: {code: IE, name: Synthetic Ireland}

inputs:
  population: {file: population.csv, area: area, sex: sex, age: age_group, people: people}
  hierarchy:
    file: areas.csv
    area: area
    name: name
    parents:
      region: {code: region, name: region_name}
  registrations: {file: zones.csv, area: area, lsoa: zone, patients: population}
  tables:
    deprivation: {file: zones.csv, area: zone}
  projections:
    file: projections.csv
    area: area_code
    scenario: scenario
    year: year
    sex: sex
    age: age_group
    people: population

# Each office grows as its region does.
forecast: {base_year: 2006, years: [2010, 2015, 2020], level: region}

survey:
  waves:
    main: {file: survey.csv}
  design: {id: id, weight: weight}
  columns:
    heart_attack: &yes_no {codes: [1, 2]}
    angina: *yes_no
    diabetes: *yes_no
  eligible: age >= 18

imputation: {copies: 0}

factors:
  sex:
    levels: {female: {codes: 2}, male: {codes: 1}}
  age_band:
    survey: age
    levels: [18_34, 35_44, 45_54, 55_64, 65_74, 75_plus]
  age_for_chd:
    collapses: age_band
    levels: {18_44: {merges: [18_34, 35_44]}, 45_54: {}, 55_64: {}, 65_74: {}, 75_plus: {}}
  deprivation:
    survey: area_deprivation  # of the respondent's office; area_scores gives each office's level
    local: {table: deprivation, score: deprivation_score, whole_area: true}
    levels:
      least_deprived: {codes: 1}
      less_deprived: {codes: 2}
      middle: {codes: 3}
      more_deprived: {codes: 4}
      most_deprived: {codes: 5}

  # Areas have no data on these, and take the survey's joint shares within age and sex.
  ethnicity:
    survey_shares: true
    levels: {white: {codes: [1, 2, 3]}, non_white: {codes: [4, 5, 6, 7, 8]}}
  bmi:
    survey_shares: true
    survey: bmi_measured
    self_reported: bmi_reported
    levels: {under_25: {range: [8, 25]}, overweight: {range: [25, 30]}, obese: {range: [30, 100]}}
  activity:
    survey_shares: true
    levels: {high: {codes: 3}, moderate: {codes: 2}, low: {codes: 1}}
  smoking:
    survey_shares: true
    levels: {never: {codes: 2}, former: {codes: 1}, current: {codes: 3}}
  alcohol:
    survey_shares: true
    levels: {seldom: {codes: [1, 2, 3]}, some_days: {codes: 4}, most_days: {codes: 5}}
  fruit_and_vegetables:
    survey_shares: true
    survey: portions
    levels: {five_or_more: {range: [5, null]}, under_five: {range: [0, 5]}}
  education:
    survey_shares: true
    levels: {third_level: {codes: [5, 6, 7]}, secondary: {codes: [3, 4]}, primary: {codes: [1, 2]}}
  employment:
    survey_shares: true
    levels: {employed: {codes: [1, 2, 3]}, unemployed: {codes: 6}, inactive: {codes: [4, 5, 7, 8, 9, 10]}}
  social_class:
    survey_shares: true
    levels: {professional: {codes: 1}, skilled: {codes: 2}, less_skilled: {codes: 3}, unclassified: {codes: 4}}
  cholesterol:
    survey_shares: true
    levels: {not_high: {codes: 2}, high: {codes: 1}}

conditions:
  chd:
    label: Diagnosed angina or heart attack, in the last year
    outcome: heart_attack = 1 or angina = 1
    select:
      method: criteria
      candidates:
        [age_for_chd, sex, ethnicity, bmi, activity, smoking, alcohol, fruit_and_vegetables, education, employment,
         social_class, deprivation, cholesterol]
  diabetes:
    label: Diagnosed diabetes
    outcome: diabetes = 1
    false_negatives: {evidence: diabetes_medicine = 1, weight: exam_weight, min_age: 45}
    select:
      method: criteria
      candidates:
        [age_band, sex, ethnicity, bmi, activity, smoking, alcohol, fruit_and_vegetables, education, employment,
         social_class, deprivation]
  diabetes_total:
    label: Diagnosed and undiagnosed diabetes, at 45 and over
    min_age: 45
    outcome: diabetes = 1 or diabetes_medicine = 1 or hba1c >= 6.5
    eligible: hba1c is not null
    weight: exam_weight
    terms: [sex, age_band]
