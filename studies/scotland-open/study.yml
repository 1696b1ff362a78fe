description: >-
  Depression in every Scottish data zone, from open data: the Scottish Burden of Disease study's prevalence, spread over
  deprivation deciles as SIMD 2020's prescribing rate is. The pattern by age is not modelled.

areas:
  level: data_zone
  country: {code: S92000003, name: Scotland}

inputs:
  population: {file: scotland_population*, area: dz11_code, sex: sex, wide: "{age}", where: sex != 'All'}
  hierarchy:
    file: lookup_dz11_council_board*
    area: dz11_code
    parents:
      council: {code: ltla19_code}
      health_board: {code: hb19_code}
  tables:
    simd: {file: simd*_ranks*, area: dz11_code, level: IMD_decile, derive: {whole: "1"}, share: whole}
    simd_ranks: {file: simd*_ranks*, area: dz11_code}
  proxies:
    # People prescribed drugs for anxiety, depression or psychosis, of all ages and both sexes.
    prescribing:
      file: [simd*_indicators*, simd*_ranks*]
      join: dz11_code
      area: dz11_code
      level: IMD_decile
      derive: {prescribed: DEPRESS * Total_population}
      where: DEPRESS is not null
      count: prescribed
      people: Total_population

factors:
  sex:
    levels: [female, male]
  age_band:
    levels: [16_24, 25_34, 35_44, 45_54, 55_64, 65_74, 75_84, 85_plus]
  deprivation:
    local: {table: simd}
    levels: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
  # For reporting alone. Levels are listed from the least deprived, and Scotland numbers them from the most.
  fifth:
    local: {table: simd_ranks, rank: IMD_rank}
    levels: [5, 4, 3, 2, 1]

groups: [fifth, {factor: fifth, within: health_board}]

burden:
  deprivation: {factor: deprivation, most: 1, least: 10}

conditions:
  depression:
    label: Current depression (two or more symptoms on the CIS-R)
    proxy:
      table: prescribing
      factor: deprivation
      # Scottish Health Survey 2012-15, from Table 1 of NHS Health Scotland's technical overview of depression.
      prevalence: {female: 0.090, male: 0.092}
    burden: {disease: depression, fatal: false}
