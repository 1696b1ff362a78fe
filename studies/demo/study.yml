description: A made-up country and survey, in the layouts of the real ones. Nothing in it is real.

extends: ../england-hse
synthetic: true
generate: {seed: 1, practices: 200, respondents: 10000}

areas:
  country: {code: E92999999, name: Synthetic England}

survey:
  columns:
    chd: {codes: [1, 2]}

conditions:
  chd:
    label: Coronary heart disease
    qof_group: CHD
    outcome: chd = 1
    weight: wt_int
    terms: [sex, age_band, illness, deprivation]
