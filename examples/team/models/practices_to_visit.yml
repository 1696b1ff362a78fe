models:
  - name: practices_to_visit
    description: One row for each condition and practice that is among its ICB's first three to visit.
    data_tests:
      # This also gives the table its key in PostgreSQL.
      - prevalence.unique_key:
          arguments: {columns: [condition, area_key]}
    columns:
      - name: people_to_find
        description: How many more people would bring its register up to the usual one, or to its expected cases.
        data_tests: [not_null]
