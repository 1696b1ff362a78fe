description: A made-up country and survey, in the layouts of the real ones. Nothing in it is real.

extends: ../england-hse
synthetic: true
generate: {seed: 1, practices: 200, respondents: 6000}

areas:
  country: {name: Synthetic England}

inputs:
  deaths: {file: deaths.csv, area: area, year: year, sex: sex, age: age_group, cause: cause, count: deaths}
  life_table: {file: life_table.csv, sex: sex, age: age, years_left: ex}

survey:
  columns:
    chd: {codes: [1, 2]}

factors:
  # In the generator, smoking has no effect on anything.
  smoking:
    survey: cigsta3
    survey_only: true
    levels: {never: {codes: 3}, former: {codes: 2}, current: {codes: 1}}

conditions:
  hypertension_diagnosed:
    terms: [sex, age_band, deprivation, ethnicity, illness, bmi, "sex:bmi", "ethnicity:illness"]
    select: {candidates: [qualification, occupation, smoking]}
    screen: ["sex:age_band", "age_band:illness"]
  depression:
    terms: [sex, age_band, deprivation, illness, "age_band:illness"]
    select: {method: backward, candidates: [ethnicity, bmi, occupation, smoking]}
  chd:
    label: Coronary heart disease
    qof_group: CHD
    outcome: chd = 1
    weight: wt_int
    terms: [sex, age_band, illness, deprivation]
    burden:
      cause: I20-I25
      severities:  # made up
        no_symptoms: {share: 0.5, weight: 0}
        mild: {share: 0.3, weight: 0.03}
        severe: {share: 0.2, weight: 0.15}
      scores: {source: 4, model: 4, deaths: 4}
