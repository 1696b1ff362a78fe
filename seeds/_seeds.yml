seeds:
  - name: qof_groups
    description: One row for each register of NHS England's Quality and Outcomes Framework 2024-25, with its age base.
    config:
      column_types: {qof_group: varchar, register_name: varchar, min_age: integer}
  - name: standard_population
    description: One row for each age band of Eurostat's 2013 European Standard Population.
    config:
      column_types: {first_age: integer, last_age: integer, people: double}
  - name: disability_weights
    description: >-
      One row for each disease and severity, from the Global Burden of Disease study 2016 as the Scottish Burden of
      Disease study prints them.
    config:
      column_types: {disease: varchar, severity: varchar, share: double, weight: double}
