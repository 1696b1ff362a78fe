description: >-
  Coronary heart disease and diabetes in a made-up Northern Ireland, with a survey of whole households, by the method
  and codings of the Institute of Public Health in Ireland's technical documents of 2012. Nothing in it is real.
extends: ../ireland
generate: {layout: northern-ireland}

areas:
  level: district
  country: {code: NI, name: Synthetic Northern Ireland}

inputs:
  hierarchy: {parents: null}

# Districts have projections of their own.
forecast: {base_year: 2010, years: [2015, 2020], level: district}

survey:
  design: {household: household}
  columns:
    in_pregnancy: {codes: [1, 2]}

bootstrap: {replicates: 200}

factors:
  deprivation:
    # A respondent has the level of their own small area, and a district its people's shares of the levels.
    local: {whole_area: false}
  ethnicity:
    levels: {white: {codes: 1}, non_white: {codes: [2, 3, 4, 5, 6, 7]}}
  bmi: {survey: bmi, self_reported: null}
  alcohol:
    levels: {seldom: {codes: [1, 2, 3, 4, 5]}, some_days: {codes: [6, 7]}, most_days: {codes: [8, 9]}}
  education:
    levels:
      third_level: {codes: [6, 7]}
      secondary: {codes: [3, 4, 5]}
      unknown: {codes: 8}  # people aged 70 and over are not asked
  employment:
    levels: {employed: {codes: [1, 2]}, unemployed: {codes: [3, 4, 5]}, inactive: {codes: 6}}
  social_class:
    levels: {skilled: {codes: [2, 3]}, less_skilled: {codes: [4, 5]}, unclassified: {codes: 6}}
  cholesterol: null

conditions:
  chd:
    label: Angina or heart attack, ever diagnosed
    ever_diagnosed: true
    select:
      candidates:
        [age_for_chd, sex, ethnicity, bmi, activity, smoking, alcohol, fruit_and_vegetables, education, employment,
         social_class, deprivation]
  diabetes:
    label: Diabetes, ever diagnosed outside pregnancy
    ever_diagnosed: true
    outcome: diabetes = 1 and in_pregnancy = 2
    false_negatives: null
  diabetes_total: null
