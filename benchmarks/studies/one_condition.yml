description: One model of 176,400 cells, on a survey with no gaps, so that every peer can do the same work.

extends: standard.yml
imputation: {copies: 0}
forecast: null
inputs: {projections: null, deaths: null, life_table: null}

factors:
  qualification: {missing_as: degree}
  occupation: {missing_as: other}
  illness: {missing_as: none}
  bmi: {missing_as: normal}

conditions:
  hypertension_diagnosed: {eligible: wt_nurse > 0, select: null, screen: null}
  hypertension_undiagnosed: null
  depression: null
  diabetes: null
  chd: null
