sources:
  - name: inputs
    description: >-
      The files and database tables that a study names. Where they are depends on the study, so each source
      resolves to its own name, and the model that reads it looks that up in the study.
    config:
      meta:
        external_location: "(select '{name}' as kind)"
    tables:
      - name: population
        description: Head counts by area, sex and age, under `inputs.population`.
      - name: registrations
        description: Patients by area and home LSOA, under `inputs.registrations`.
      - name: hierarchy
        description: Areas' names and parents, under `inputs.hierarchy`.
      - name: lookups
        description: Links between geographies, under `inputs.lookups`.
      - name: registers
        description: Disease registers, under `inputs.registers`.
      - name: projections
        description: Population projections, under `inputs.projections`.
      - name: deaths
        description: Deaths and life expectancy, under `inputs.deaths` and `inputs.life_table`.
      - name: proxies
        description: National counts that spread a prevalence, under `inputs.proxies`.
      - name: rates
        description: National rates by sex and age, under `inputs.rates` or stated in a condition.
      - name: tables
        description: Risk factors by area, under `inputs.tables`.
      - name: survey
        description: The respondents, under `survey.waves`.
      - name: model_files
        description: Exported models, under each condition's `model_file`.
      - name: boundaries
        description: The areas' shapes, under `inputs.boundaries`.
