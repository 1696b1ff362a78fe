models:
  - name: risk_imputations
    description: One row for each condition and factor with gaps. It is never published.
  - name: survey_answers
    description: One row for each fitted condition, variable, level, wave and sex, with totals.
  - name: direct_prevalence
    description: One row for each fitted condition and group of respondents.
  - name: shown_answers
    description: The rows of `survey_answers` that may be published, with small cells withheld.
  - name: shown_prevalence
    description: The rows of `direct_prevalence` that may be published, with their limits.
