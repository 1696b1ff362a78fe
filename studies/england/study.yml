description: >-
  Hypertension and depression in every GP practice in England, from open data and the odds ratios in
  Imperial College London's technical documents for Public Health England (Health Survey for England
  2013 and 2014). Terms with no local data (alcohol, anxiety, marital status, dependence, being a student) are left out.

areas:
  level: practice
  apportioned: [local_authority]
  country: {code: E92000001, name: England}
  fingertips:
    pcn: {type: PCNs}
    sub_icb: {type: ICB sub-locations, prefix: n}
    icb: {type: ICBs, prefix: n}
    nhs_region: {type: NHS region}
    local_authority: {type: {E06: UA, E07: District, E08: UA, E09: UA}}
    region: {type: Regions (statistical)}

# Each list of files or headings covers the layouts that the publisher has used over the years. Of `this | that`, the
# first that a folder has is taken.
inputs:
  population:
    # Lists by single year of age come as a file for each sex.
    file: gp-reg-pat-prac-quin-age* | gp-reg-pat-prac-sing-age-*male*
    stack: true
    # MALE_0_4 in the lists to 2016, and F0 to M90 in ONS's estimates.
    wide: "{sex}_{age}"
    top_age: 90
    aliases: {row_type: ORG_TYPE, row_ages: &ages [AGE_GROUP_5, AGE]}
    where: coalesce(upper(row_type::varchar), 'GP') = 'GP' and upper(row_ages::varchar) is distinct from 'ALL'
    date: EXTRACT_DATE
    area: [ORG_CODE, GP_PRACTICE_CODE]
    sex: SEX
    age: *ages
    people: NUMBER_OF_PATIENTS
  registrations:
    file: gp-reg-pat-prac-lsoa*-all*
    date: EXTRACT_DATE
    area: PRACTICE_CODE
    lsoa: LSOA_CODE
    patients: NUMBER_OF_PATIENTS
  hierarchy:
    file: gp-reg-pat-prac-map*
    date: EXTRACT_DATE
    area: PRACTICE_CODE
    name: PRACTICE_NAME
    parents:
      pcn: {code: PCN_CODE, name: PCN_NAME, unallocated: U}
      sub_icb:
        code: [SUB_ICB_LOCATION_CODE, CCG_CODE]
        name: [SUB_ICB_LOCATION_NAME, CCG_NAME]
        boundary_code: [ONS_SUB_ICB_LOCATION_CODE, ONS_CCG_CODE]
      icb: {code: [ICB_CODE, STP_CODE], name: [ICB_NAME, STP_NAME], boundary_code: [ONS_ICB_CODE, ONS_STP_CODE]}
      nhs_region: {code: COMM_REGION_CODE, name: COMM_REGION_NAME, boundary_code: ONS_COMM_REGION_CODE}
  registers:
    file: PREVALENCE*
    # Workbooks come one for each clinical group, with a sheet for each register.
    fallback: qof*
    stack: true
    date: EXTRACT_DATE
    area: PRACTICE_CODE
    group: [GROUP_CODE, INDICATOR_GROUP_CODE, indicator_group]
    cases: [REGISTER, REGISTER_SIZE, disease_register_size]
    list_size:
      - PRACTICE_LIST_SIZE
      - PATIENT_LIST_SIZE
      # The list of the register's own ages, if the sheet has one.
      - List size ages {age}+*
      - List size aged {age}+*
      - Estimated list size {age}+*
      - List size
      - List size*
  projections:
    file: "*SNPP*Population*males* | snpp*"
    stack: true
    optional: true
    wide: "{year}"
    aliases: {row_sex: sex, row_ages: age_group}
    where: lower(row_sex::varchar) is distinct from 'persons' and lower(row_ages::varchar) is distinct from 'all ages'
    area: area_code
    year: year
    sex: sex
    age: age_group
    people: population
  lookups:
    lsoa:
      file: LSOA_(2011)_to_LSOA_(2021)*Exact_Fit* | LSOA_(2011)_to_LSOA_(2021)*
      # The deprivation files place each LSOA of one vintage in its district, which may be all that is needed.
      fallback: &deprivation File_7_*2025* | File_1_*2025* | File_7_* | File_1_*
      fallback_is_last_resort: true
      about: This lookup links LSOAs of the 2011 vintage to those of 2021, which the census uses, and to districts.
      aliases: {district: &district [LAD*CD, Local Authority District code*]}
      where: starts_with(district, 'E')
      geographies:
        lsoa_2011: {code: [LSOA11CD, F_LSOA11CD, LSOA code (2011)], optional: true}
        lsoa_2021: {code: [LSOA21CD, LSOA code (2021)], optional: true}
        local_authority: {code: *district, name: [LAD*NM, Local Authority District name*]}
  tables:
    ethnicity: &census
      file: census2021-ts021-lsoa* | TS021*
      aliases: {lsoa: &lsoa [geography code, mnemonic, Area, 2021 super output area*]}
      where: starts_with(lsoa, 'E01') or lsoa like 'lsoa20__:E01%'
      area: *lsoa
    illness: {<<: *census, file: census2021-ts038-lsoa* | TS038*}
    occupation: {<<: *census, file: census2021-ts062-lsoa* | TS062*}
    qualification: {<<: *census, file: census2021-ts067-lsoa* | TS067*}
    deprivation:
      file: [imd*scores*, *deprivation]
      area: [lsoa11_code, LSOA code*]
    excess_weight:
      file: [overweight_adult*, indicator*93088*]
      aliases: {period: [period, Time period], breakdown: Category Type, people: Sex, row_ages: Age}
      # Fingertips also has rows for each sex, and for ages such as "18-24 yrs" and "85+ yrs".
      where: >-
        period = '2021/22' and breakdown is null and coalesce(people::varchar, 'Persons') = 'Persons'
        and not regexp_matches(coalesce(row_ages::varchar, ''), '^(\d+ ?- ?\d+|[2-9]\d\+) yrs')
      ranges: {value: [20, 95]}
      area: area_code
      recode: &districts
        E06000063: [E07000026, E07000028, E07000029]  # Cumberland, from 2023
        E06000064: [E07000027, E07000030, E07000031]  # Westmorland and Furness
        E06000065: [E07000163, E07000164, E07000165, E07000166, E07000167, E07000168, E07000169]  # North Yorkshire
        E06000066: [E07000187, E07000188, E07000189, E07000246]  # Somerset
        E08000038: [E08000016]  # Barnsley, from 2025
        E08000039: [E08000019]  # Sheffield
  boundaries:
    sub_icb:
      file: sub_icb*json* | Sub_Integrated_Care_Board_Locations*json*
      code: [code, SICBL*CD]
      optional: true
    icb: {file: icb*json* | Integrated_Care_Boards*json*, code: [code, ICB*CD], optional: true}
    local_authority:
      file: uk_all_*json* | Local_Authority_Districts*json*
      layer: LTLA
      code: [AREACD, LAD*CD]
      recode: *districts
      optional: true

# A practice grows as its patients' districts do, from the year of its list.
forecast:
  years: [2030, 2035, 2040]
  level: local_authority
  recode: *districts

groups: [deprivation]

burden:
  deprivation: {factor: deprivation, most: most_deprived, least: least_deprived}

# For `prevalence fetch`. Publishers move these with each release, and none of them has been tried.
downloads:
  gp-reg-pat-prac-lsoa-2021-male-female.zip: >-
    https://files.digital.nhs.uk/7E/26EB57/gp-reg-pat-prac-lsoa-2021-male-female-Apr-25.zip
  gp-reg-pat-prac-quin-age.zip: https://files.digital.nhs.uk/43/1AEFAA/gp-reg-pat-prac-quin-age.zip
  gp-reg-pat-prac-map.zip: https://files.digital.nhs.uk/E2/1DCD29/gp-reg-pat-prac-map.zip
  QOF2425.zip: https://files.digital.nhs.uk/95/4708D7/QOF2425.zip
  File_7_IoD2025.csv: >-
    https://assets.publishing.service.gov.uk/media/691ded56d140bbbaa59a2a7d/File_7_IoD2025_All_Ranks_Scores_Deciles_Population_Denominators.csv
  census2021-ts021.zip: https://www.nomisweb.co.uk/output/census/2021/census2021-ts021.zip
  census2021-ts038.zip: https://www.nomisweb.co.uk/output/census/2021/census2021-ts038.zip
  census2021-ts062.zip: https://www.nomisweb.co.uk/output/census/2021/census2021-ts062.zip
  census2021-ts067.zip: https://www.nomisweb.co.uk/output/census/2021/census2021-ts067.zip
  2022snpppopulationsyoamigcat23.zip: >-
    https://www.ons.gov.uk/file?uri=/peoplepopulationandcommunity/populationandmigration/populationprojections/datasets/localauthoritiesinenglandz1/2022basedmigrationcategoryvarianton2023localauthoritygeographies/2022snpppopulationsyoamigcat23.zip
  overweight_adult.csv: https://fingertips.phe.org.uk/api/all_data/csv/by_indicator_id?indicator_ids=93088&area_type_id=101

factors:
  sex:
    levels: {female: {labels: [f, females]}, male: {labels: [m, males]}}
  age_band:
    levels: [16_24, 25_34, 35_44, 45_54, 55_64, 65_74, 75_plus]
  ethnicity:
    local: {table: ethnicity, total: All usual residents}
    levels:
      white: {columns: White}
      mixed: {columns: Mixed or Multiple ethnic groups}
      south_asian: {columns: [Indian, Pakistani, Bangladeshi]}
      black: {columns: "Black, Black British, Black Welsh, Caribbean or African"}
      other: {columns: [Chinese, Other Asian, Other ethnic group]}
  qualification:
    local: {table: qualification, total: All usual residents aged 16 years and over}
    levels:
      degree: {columns: Level 4 qualifications and above}
      a_level: {columns: Level 3 qualifications}
      o_level: {columns: [Level 2 qualifications, Apprenticeship]}
      cse: {columns: Level 1 and entry level qualifications}
      foreign: {columns: Other qualifications}
      none: {columns: No qualifications}
  occupation:
    local: {table: occupation, total: All usual residents aged 16 years and over}
    levels:
      higher_managerial: {columns: "L1, L2 and L3 Higher managerial, administrative and professional occupations"}
      lower_managerial: {columns: "L4, L5 and L6 Lower managerial, administrative and professional occupations"}
      intermediate: {columns: L7 Intermediate occupations}
      small_employer: {columns: L8 and L9 Small employers and own account workers}
      lower_supervisory: {columns: L10 and L11 Lower supervisory and technical occupations}
      semi_routine: {columns: L12 Semi-routine occupations}
      routine: {columns: L13 Routine occupations}
      never_worked: {columns: L14.1 and L14.2 Never worked and long-term unemployed}
      other: {columns: L15 Full-time students}
  illness:
    local: {table: illness, total: All usual residents}
    levels:
      none: {columns: No long term physical or mental health conditions}
      non_limiting:
        columns: Has long term physical or mental health condition but day-to-day activities are not limited
      limiting: {columns: Disabled under the Equality Act}
  deprivation:
    local:
      table: deprivation
      score: [IMD_score, Index of Multiple Deprivation (IMD) Score]
      rank: Index of Multiple Deprivation (IMD) Rank*
    levels: [least_deprived, less_deprived, middle, more_deprived, most_deprived]
  bmi:
    # Districts publish only the percentage with a BMI of 25 or more. Each side of that line is split as
    # the survey was (Table 7 of the hypertension document).
    local: {table: excess_weight}
    reference: normal
    levels:
      underweight: {amount: (100 - value) * 3 / 47}
      normal: {amount: (100 - value) * 44 / 47}
      overweight: {amount: value * 35 / 54}
      obese: {amount: value * 17 / 54}
      severely_obese: {amount: value * 2 / 54}

# Odds ratios are [ratio, lower limit, upper limit]; a plain 1 marks the reference level.
conditions:
  hypertension_diagnosed:
    label: Diagnosed hypertension
    qof_group: HYP
    published:
      source: Imperial College London, hypertension prevalence model, Table 11
      prevalence: 0.2251
      reference_shares: &hypertension_sample  # Table 7, weighted percentages
        sex: {female: 51, male: 49}
        age_band: {16_24: 14, 25_34: 16, 35_44: 17, 45_54: 18, 55_64: 14, 65_74: 12, 75_plus: 10}
      odds_ratios:
        sex: {female: 1, male: [1.27, 1.12, 1.44]}
        age_band:
          16_24: 1
          25_34: [2.91, 1.30, 6.48]
          35_44: [5.63, 2.52, 12.59]
          45_54: [10.32, 4.70, 22.67]
          55_64: [20.44, 9.33, 44.77]
          65_74: [34.00, 15.38, 75.17]
          75_plus: [47.16, 21.63, 102.79]
        # "FT Student" (0.56) is left out: the census counts students under the qualifications that they hold.
        qualification:
          degree: 1
          a_level: [1.00, 0.80, 1.25]
          o_level: [0.98, 0.79, 1.20]
          cse: [0.91, 0.67, 1.25]
          foreign: [1.19, 0.79, 1.81]
          none: [1.33, 1.08, 1.64]
        ethnicity:
          white: 1
          mixed: [1.06, 0.56, 2.01]
          south_asian: [1.70, 1.29, 2.24]
          black: [2.48, 1.69, 3.63]
          other: [1.20, 0.80, 1.82]
        occupation:
          higher_managerial: 1
          lower_managerial: [1.22, 0.99, 1.50]
          intermediate: [1.18, 0.93, 1.50]
          small_employer: [0.83, 0.63, 1.08]
          lower_supervisory: [1.28, 0.96, 1.72]
          semi_routine: [1.16, 0.91, 1.48]
          routine: [1.32, 1.02, 1.73]
          never_worked: [0.88, 0.52, 1.47]
          other: [1.11, 0.22, 5.54]
        deprivation:
          least_deprived: 1
          less_deprived: [1.08, 0.93, 1.27]
          middle: [1.14, 0.96, 1.36]
          more_deprived: [1.12, 0.93, 1.35]
          most_deprived: [1.21, 1.00, 1.48]
        bmi:
          underweight: 1
          normal: [0.92, 0.56, 1.49]
          overweight: [1.52, 0.94, 2.46]
          obese: [2.58, 1.58, 4.22]
          severely_obese: [3.31, 1.71, 6.43]
        # The table prints "No limiting" on its second row, which is the limiting level.
        illness: {none: 1, non_limiting: [2.81, 2.44, 3.22], limiting: [2.70, 2.36, 3.10]}

  hypertension_undiagnosed:
    label: Undiagnosed hypertension
    published:
      source: Imperial College London, hypertension prevalence model, Table 12
      prevalence: 0.1142
      reference_shares: *hypertension_sample
      odds_ratios:
        sex: {female: 1, male: [1.55, 1.36, 1.77]}
        age_band:
          16_24: 1
          25_34: [2.70, 1.56, 4.67]
          35_44: [2.67, 1.63, 4.38]
          45_54: [4.53, 2.75, 7.46]
          55_64: [6.04, 3.72, 9.79]
          65_74: [7.06, 4.34, 11.50]
          75_plus: [8.88, 5.35, 14.76]
        bmi:
          underweight: 1
          normal: [1.29, 0.67, 2.50]
          overweight: [1.79, 0.93, 3.47]
          obese: [1.92, 0.98, 3.77]
          severely_obese: [3.07, 1.33, 7.07]
        illness: {none: 1, non_limiting: [0.67, 0.55, 0.81], limiting: [0.61, 0.52, 0.73]}
        deprivation:
          least_deprived: 1
          less_deprived: [1.12, 0.93, 1.35]
          middle: [1.20, 0.99, 1.46]
          more_deprived: [1.12, 0.91, 1.39]
          most_deprived: [1.21, 0.97, 1.52]

  depression:
    label: Depression, ever diagnosed
    qof_group: DEP
    ever_diagnosed: true
    burden: {disease: depression, fatal: false}
    published:
      source: Imperial College London, depression prevalence model, Table 9
      prevalence: 0.1880
      reference_shares:  # Table 6, respondents
        sex: {female: 3050, male: 2435}
        age_band: {16_24: 432, 25_34: 715, 35_44: 911, 45_54: 1019, 55_64: 880, 65_74: 913, 75_plus: 615}
      odds_ratios:
        sex: {male: 1, female: [2.00, 1.67, 2.39]}
        age_band:
          16_24: 1
          25_34: [1.06, 0.68, 1.64]
          35_44: [1.62, 1.04, 2.51]
          45_54: [1.65, 1.07, 2.54]
          55_64: [1.60, 1.04, 2.45]
          65_74: [1.16, 0.75, 1.79]
          75_plus: [0.44, 0.27, 0.70]
        ethnicity:
          white: 1
          mixed: [0.26, 0.09, 0.72]
          south_asian: [0.52, 0.31, 0.87]
          black: [0.19, 0.09, 0.40]
          other: [0.27, 0.12, 0.54]
        bmi:
          underweight: 1
          normal: [0.90, 0.46, 1.79]
          overweight: [1.09, 0.57, 2.14]
          obese: [1.52, 0.77, 3.00]
          severely_obese: [2.21, 0.96, 5.11]
        occupation:
          higher_managerial: 1
          lower_managerial: [0.84, 0.62, 1.14]
          intermediate: [0.81, 0.56, 1.16]
          small_employer: [0.85, 0.57, 1.25]
          lower_supervisory: [1.04, 0.68, 1.58]
          semi_routine: [1.10, 0.78, 1.56]
          routine: [1.09, 0.76, 1.56]
          never_worked: [0.33, 0.13, 0.81]
          other: [0.19, 0.06, 0.58]
        # This model contrasts limiting illness with everything else.
        illness: {none: 1, non_limiting: 1, limiting: [2.50, 2.07, 3.04]}
        deprivation:
          least_deprived: 1
          less_deprived: [1.01, 0.77, 1.33]
          middle: [0.95, 0.71, 1.27]
          more_deprived: [1.05, 0.79, 1.40]
          most_deprived: [1.26, 0.93, 1.69]
