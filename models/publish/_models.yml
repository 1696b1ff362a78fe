models:
  - name: release_contents
    description: One row for each table or function that a release holds.
  - name: publish
    description: One row, with the folder that was published to. It is null after anything but a whole `dbt build`.
  - name: model_files
    description: One row for each fitted condition, with the text of its model file.
