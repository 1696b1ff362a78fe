seeds:
  - name: qof_groups
    description: One row for each register of NHS England's Quality and Outcomes Framework 2024-25, with its age base.
    config:
      column_types: {qof_group: varchar, register_name: varchar, min_age: integer}
