description: >-
  The burden of depression in a made-up Scotland, by the method of the Scottish Burden of Disease study 2016.
  Nothing in it is real.
synthetic: true
generate: {layout: scotland}

areas:
  level: council
  country: {code: SC, name: Synthetic Scotland}

inputs:
  population: {file: population.csv, area: area, sex: sex, age: age_group, people: people}
  hierarchy:
    file: areas.csv
    area: area
    name: name
    parents:
      health_board: {code: board, name: board_name}
  tables:
    simd: {file: population_by_simd.csv, area: area, sex: sex, age: age_group, level: simd, count: people}
  proxies:
    antidepressants: {file: antidepressants.csv, year: year, sex: sex, age: age_group, level: simd, count: people}
  projections: {file: projections.csv, area: area_code, year: year, sex: sex, age: age_group, people: population}

forecast: {base_year: 2016, years: [2026, 2036]}

survey:
  waves:
    2012: {file: survey_2012.csv}
    2013: {file: survey_2013.csv}
    2014: {file: survey_2014.csv}
    2015: {file: survey_2015.csv}
  design: {id: id, weight: bio_weight, stratum: stratum, psu: psu}
  missing: [-9]
  columns:
    cisr_depression: {codes: [0, 1, 2, 3, 4]}

factors:
  sex:
    levels: {female: {codes: 2}, male: {codes: 1}}
  age_band:
    survey: age
    levels: [16_24, 25_34, 35_44, 45_54, 55_64, 65_74, 75_84, 85_plus]
  deprivation:
    local: {table: simd}
    levels: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]

burden:
  deprivation: {factor: deprivation, most: 1, least: 10}

conditions:
  depression:
    label: Current depression (two or more symptoms on the CIS-R)
    outcome: cisr_depression >= 2
    proxy: {table: antidepressants, factor: deprivation}
    burden:
      disease: depression
      fatal: false
      scores: {source: 3, model: 3, deaths: 5}  # made up; the overview gives only its rating, amber
