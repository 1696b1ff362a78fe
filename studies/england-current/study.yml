description: >-
  Diagnosed hypertension, COPD and stroke in every GP practice in England, from recent national rates by age and sex
  and, for the first two, published odds ratios. The survey's rates are third-hand, and come with no limits.

extends: ../england

inputs:
  rates:
    hypertension: &survey_rates
      file: hse_rates_by_age_sex*
      about: It has the columns condition, sex, age and percent, from the Health Survey for England's tables.
      where: condition = 'hypertension_doctor_diagnosed' and sex != 'all'
      sex: sex
      age: age
      rate: percent
    stroke: {<<: *survey_rates, where: condition = 'stroke_doctor_diagnosed' and sex != 'all'}
  tables:
    smoking:
      file: adults_smoking*
      about: It has the Annual Population Survey's current smokers by district, with area_code, period and value.
      # The figure for 2021 or, where that is missing, for the nearest year.
      where: >-
        period = arg_min(period, (abs(period - 2021), period)) filter (where value is not null)
        over (partition by area_code)
      ranges: {value: [1, 45]}
      area: area_code
      # The survey is too small for the Isles of Scilly and the City of London, which take a neighbour's figure.
      recode: {E06000052: [E06000053], E09000012: [E09000001]}

downloads:
  census2021-ts062.zip: null

factors:
  age_band:
    levels: [16_24, 25_34, 35_39, 40_44, 45_49, 50_54, 55_59, 60_64, 65_69, 70_74, 75_79, 80_84, 85_plus]
  # No model here uses it, so its file is not needed.
  occupation: {in_usual_register: false}
  smoking:
    # Districts publish only current smokers. The rest are split as in Table 13 of the COPD document.
    local: {table: smoking}
    levels:
      never: {amount: (100 - value) * 66.1 / 82.4}
      former: {amount: (100 - value) * 16.3 / 82.4}
      current: {amount: value}

what_ifs:
  fewer_smokers:
    label: Half as many people smoked
    # They are split between the other levels as non-smokers are today.
    moves:
      - {factor: smoking, from: [current], to: never, share: 0.401092}
      - {factor: smoking, from: [current], to: former, share: 0.098908}

conditions:
  hypertension_undiagnosed: null
  depression: null

  hypertension_diagnosed:
    published:
      source: Health Survey for England 2022, with Imperial College London's odds ratios (Table 11)
      rates: {table: hypertension, per: 100}
      prevalence: null
      reference_shares: null
      # The rates take the place of age and sex. Occupation goes too, since it has no true level for students.
      odds_ratios: {sex: null, age_band: null, occupation: null}

  copd:
    label: Chronic obstructive pulmonary disease
    qof_group: COPD
    published:
      source: Imperial College London, COPD prevalence model (CPRD 2015), Tables 11, 12 and 18
      rates:
        per: 100000
        values:  # The model starts at 35.
          male: {16-34: 0, 35-40: 32.8, 41-50: 422.7, 51-60: 1486.8, 61-70: 4393.4, 71-80: 8299.5, 81+: 9785.0}
          female: {16-34: 0, 35-40: 33.6, 41-50: 461.1, 51-60: 1636.7, 61-70: 3978.3, 71-80: 6179.4, 81+: 5880.4}
      odds_ratios:
        deprivation:
          least_deprived: 1
          less_deprived: [1.244, 1.197, 1.294]
          middle: [1.465, 1.406, 1.526]
          more_deprived: [1.642, 1.579, 1.708]
          most_deprived: [1.968, 1.896, 2.042]
        smoking: {never: 1, former: [3.935, 2.415, 6.413], current: [6.645, 4.332, 10.194]}
        # By decade, against the effect under 40.
        "age_band:smoking": {
          "40_44:current": 1.089, "45_49:current": 1.089, "40_44:former": 0.844, "45_49:former": 0.844,
          "50_54:current": 1.260, "55_59:current": 1.260, "50_54:former": 0.918, "55_59:former": 0.918,
          "60_64:current": 1.191, "65_69:current": 1.191, "60_64:former": 0.971, "65_69:former": 0.971,
          "70_74:current": 1.168, "75_79:current": 1.168, "70_74:former": 1.031, "75_79:former": 1.031,
          "80_84:current": 1.144, "85_plus:current": 1.144, "80_84:former": 1.145, "85_plus:former": 1.145,
        }

  stroke:
    label: Stroke, ever diagnosed
    # The register also holds transient ischaemic attacks.
    qof_group: STIA
    ever_diagnosed: true
    published:
      source: Health Survey for England 2017
      rates: {table: stroke, per: 100}
