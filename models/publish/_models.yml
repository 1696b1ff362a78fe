models:
  - name: release_contents
    description: One row for each table or function that a release holds.
  - name: publish
    description: One row, with the folder to publish to. It is null after anything but a whole `dbt build`.
  - name: model_files
    description: One row for each fitted condition, with the text of its model file.
  - name: chart_library
    description: The script that draws the report's charts.
  - name: report
    description: The report, as one page of HTML.
