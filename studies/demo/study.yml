description: A made-up country and survey, in the layouts of the real ones. Nothing in it is real.

extends: ../england-hse
synthetic: true
generate: {seed: 1, practices: 200, respondents: 6000}

areas:
  country: {name: Synthetic England}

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
