models:
  - name: survey_answers
    description: One row for each fitted condition, variable, level, wave and sex, with totals.
  - name: direct_prevalence
    description: One row for each fitted condition and group of respondents.
