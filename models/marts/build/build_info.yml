models:
  - name: build_info
    description: One row, about the build that made this release.
    columns:
      - name: study
        data_type: varchar
        constraints: [{type: not_null}]
        description: The study's name.
      - name: format_version
        data_type: integer
        constraints: [{type: not_null}]
        description: The version of the release's layout.
      - name: build_id
        data_type: varchar
        constraints: [{type: not_null}]
        description: dbt's invocation id.
      - name: built_at
        data_type: timestamp
        constraints: [{type: not_null}]
        description: When the build started, in UTC.
      - name: seed
        data_type: integer
        description: The seed of the imputation and the bootstrap.
      - name: versions
        data_type: varchar
        constraints: [{type: not_null}]
        description: A JSON object with the versions of Python and the main packages.
      - name: settings
        data_type: varchar
        constraints: [{type: not_null}]
        description: The whole study as JSON, with what it inherits and its defaults filled in.
      - name: inputs
        data_type: varchar
        constraints: [{type: not_null}]
        description: A JSON list with each input file's name, size and SHA-256. A table's hash is of the rows read.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
