description: >-
  Models fitted on the US National Health and Nutrition Examination Survey 2013-2014, applied to areas
  that are described by a plain long table of shares.

inputs:
  tables:
    shares: {file: area_shares.csv, area: area, factor: variable, level: level, share: proportion}

survey:
  waves:
    2013-2014:
      file: merged.csv
      # Or the survey's own files. The first says who is in it.
      fallback: [DEMO_H.xpt*, "*_H.xpt*"]
      join: SEQN
  design: {id: SEQN, weight: WTMEC2YR, stratum: SDMVSTRA, psu: SDMVPSU}
  columns:
    RIDEXPRG: {codes: [1, 2, 3]}
    BPQ020: &yes_no {codes: [1, 2], missing: [7, 9]}
    MCQ160C: *yes_no
    MCQ160D: *yes_no
    MCQ160E: *yes_no
    PFQ049: *yes_no
    PFQ051: *yes_no
    PFQ054: *yes_no
    PFQ057: *yes_no
    PFQ059: *yes_no
    DIQ010: {codes: [1, 2, 3], missing: [7, 9]}  # 3 is borderline
    DPQ010: &frequency {codes: [0, 1, 2, 3], missing: [7, 9]}
    DPQ020: *frequency
    DPQ030: *frequency
    DPQ040: *frequency
    DPQ050: *frequency
    DPQ060: *frequency
    DPQ070: *frequency
    DPQ080: *frequency
    DPQ090: *frequency
  derive:
    is_limited: PFQ049 = 1 or PFQ051 = 1 or PFQ054 = 1 or PFQ057 = 1 or PFQ059 = 1
    phq9: DPQ010 + DPQ020 + DPQ030 + DPQ040 + DPQ050 + DPQ060 + DPQ070 + DPQ080 + DPQ090
    # Blood pressure is the mean of the second and third of the readings that were recorded.
    systolic: list_avg([x for x in [BPXSY1, BPXSY2, BPXSY3, BPXSY4] if x is not null][2:3])
    diastolic: list_avg([x for x in [BPXDI1, BPXDI2, BPXDI3, BPXDI4] if x is not null][2:3])
    readings: list_count([BPXSY1, BPXSY2, BPXSY3, BPXSY4])
  eligible: RIDAGEYR >= 20 and RIDEXPRG is distinct from 1

imputation: {copies: 0}  # complete cases
# With two PSUs in a stratum each replicate is half the sample, and often has no cases among the underweight.
bootstrap: {max_dropped: 0.25}

factors:
  sex:
    survey: RIAGENDR
    local: {table: shares}
    levels: {male: {codes: 1}, female: {codes: 2}}
  age_band:
    survey: RIDAGEYR
    local: {table: shares}
    levels: [20_34, 35_44, 45_54, 55_64, 65_74, 75_plus]
  ethnicity:
    survey: RIDRETH3
    local: {table: shares}
    levels:
      white: {codes: 3}
      black: {codes: 4}
      hispanic: {codes: [1, 2]}
      asian: {codes: 6}
      other: {codes: 7}
  education:
    survey: DMDEDUC2
    missing: [7, 9]
    local: {table: shares}
    levels:
      degree: {codes: 5}
      some_college: {codes: 4}
      high_school: {codes: 3}
      below_high_school: {codes: [1, 2]}
  bmi_class:
    survey: BMXBMI
    local: {table: shares}
    levels:
      normal: {range: [18.5, 25]}
      underweight: {range: [0, 18.5]}
      overweight: {range: [25, 30]}
      obese: {range: [30, 40]}
      severely_obese: {range: [40, null]}
  income_quintile:
    # Income as a multiple of the poverty line, cut at the sample's weighted quintiles; q5 is the richest.
    survey: INDFMPIR
    local: {table: shares}
    levels:
      q5: {range: [5, null]}
      q4: {range: [3.55, 5]}
      q3: {range: [2.15, 3.55]}
      q2: {range: [1.16, 2.15]}
      q1: {range: [0, 1.16]}
  limiting_illness:
    survey: is_limited
    local: {table: shares}
    levels: {no: {codes: false}, yes: {codes: true}}

conditions:
  hypertension_diagnosed:
    label: Diagnosed hypertension
    outcome: BPQ020 = 1
    terms: &main [sex, age_band, ethnicity, education, bmi_class, income_quintile, limiting_illness]
  hypertension_undiagnosed:
    label: Undiagnosed hypertension
    outcome: BPQ020 = 2 and (systolic >= 140 or diastolic >= 90)
    eligible: BPQ020 is not null and readings >= 3
    terms: *main
  diabetes:
    label: Diagnosed diabetes
    outcome: DIQ010 = 1
    terms: *main
  chd:
    label: Coronary heart disease, angina or heart attack
    outcome: MCQ160C = 1 or MCQ160D = 1 or MCQ160E = 1
    terms: *main
  depression:
    label: Current depression (PHQ-9 of 10 or more)
    outcome: phq9 >= 10
    terms: *main
