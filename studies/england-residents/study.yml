description: >-
  Hypertension and depression among the residents of every neighbourhood (LSOA) and district in England, from ONS's
  population estimates and the odds ratios in Imperial College London's technical documents.

extends: ../england

areas:
  level: lsoa
  apportioned: []

inputs:
  population: &estimates
    file: sapelsoasyoa* | Small_Area*
    about: It is ONS's workbook of LSOA population estimates by single year of age and sex.
    stack: false
    # For another year, change the sheet here and under hierarchy.
    sheet: Mid-2024 LSOA 2021
    aliases: {lsoa: LSOA 2021 Code}
    where: starts_with(lsoa, 'E01')
    area: LSOA 2021 Code
  hierarchy:
    <<: *estimates
    name: LSOA 2021 Name
    parents:
      pcn: null
      sub_icb: null
      icb: null
      nhs_region: null
      local_authority: {code: LAD 20* Code, name: LAD 20* Name}
  # People are counted where they live, and registers are kept by practice.
  registrations: null
  registers: null

conditions:
  hypertension_diagnosed: {qof_group: null}
  depression: {qof_group: null}

# `prevalence fetch` gets the rest, but not ONS's workbook.
downloads:
  gp-reg-pat-prac-lsoa-2021-male-female.zip: null
  gp-reg-pat-prac-quin-age.zip: null
  gp-reg-pat-prac-map.zip: null
  QOF2425.zip: null
