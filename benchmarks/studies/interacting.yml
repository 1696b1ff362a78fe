description: That model with four factors and sex tied by interactions, which makes a block of 1,260 cells in each stratum.

extends: one_condition.yml

conditions:
  hypertension_diagnosed:
    terms:
      - sex
      - age_band
      - deprivation
      - ethnicity
      - illness
      - bmi
      - qualification
      - occupation
      - deprivation:bmi
      - deprivation:qualification
      - deprivation:occupation
      - sex:occupation
