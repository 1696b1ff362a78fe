description: The demo at the size of the technical documents, for timing. Nothing in it is real.

extends: demo
generate: {seed: 1, practices: 7500, respondents: 9883}
groups: []
estimation: {ranks: false}

factors:
  # A seventh level, as the documents have, gives diagnosed hypertension their 176,400 cells.
  qualification:
    levels:
      degree: {codes: 1}
      o_level: {columns: Level 2 qualifications}
      vocational: {codes: 2, columns: Apprenticeship}

conditions:
  hypertension_diagnosed:
    terms: [sex, age_band, deprivation, ethnicity, illness, bmi, qualification, occupation]
    select: {candidates: [smoking]}
