models:
  - name: stg_conditions
    description: One row for each condition, with its register's youngest age.
  - name: stg_registers
    description: One row for each condition, period and area with a known register.
  - name: stg_amounts
    description: One row for each factor, zone, stratum and level.
  - name: age_sex_counts
    description: One row for each base area, sex and source age band.
  - name: input_population
    description: One row for each base area, sex and age band of the head counts.
  - name: input_registrations
    description: One row for each area and home LSOA.
  - name: input_hierarchy
    description: One row for each base area and listed area level, its own included.
  - name: input_lookups
    description: One row for each row of a lookup file and each geography in it.
  - name: input_registers
    description: One row for each area, period and register that the study compares with.
  - name: input_amounts
    description: One row for each factor, zone and level, and for each sex and age band if the table has them.
  - name: input_scores
    description: One row for each scored factor and zone.
  - name: input_survey
    description: One row for each fitted condition and survey respondent. It is never published.
  - name: input_checks
    description: One row for each input file, and for each expectation of one of its columns.
  - name: input_projections
    description: One row for each projected area, scenario, year, sex and age band.
  - name: input_deaths
    description: One row for each condition and row of the file of deaths.
  - name: input_proxies
    description: One row for each condition and row of its proxy's file.
  - name: input_rates
    description: One row for each condition that is given by rates, sex and age band of those rates.
