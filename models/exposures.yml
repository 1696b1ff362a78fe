# Each reads a release, never the working database, so each lies below `publish`.
exposures:
  - name: release_report
    label: The report
    type: analysis
    description: "`OUT/current/report.html`: a release's results and checks, for reading in a browser."
    owner: &owner {name: Whoever runs the study}
    depends_on:
      - ref('publish')
      - ref('prevalence_estimates')
      - ref('qof_comparison')
      - ref('model_coefficients')
      - ref('data_quality')
      - ref('prevalence_by_group')
      - ref('inequalities')
      - ref('register_gradients')
      - ref('what_if_estimates')
      - ref('attributable_fractions')
      - ref('area_ranks')
      - ref('change_drivers')
      - ref('release_changes')

  - name: bi_dashboards
    label: BI dashboards
    type: dashboard
    description: >-
      Power BI, Tableau and the like, on `OUT/current/prevalence.duckdb` or the Parquet files beside it. `areas` and
      `conditions` are the dimensions. Renaming a column of these tables breaks dashboards that dbt cannot see.
    owner: *owner
    depends_on:
      - ref('publish')
      - ref('areas')
      - ref('conditions')
      - ref('prevalence_estimates')
      - ref('prevalence_by_age_sex')
      - ref('qof_comparison')
      - ref('case_finding')
      - ref('prevalence_forecasts')
      - ref('disease_burden')
      - ref('prevalence_by_group')
      - ref('inequalities')
      - ref('register_gradients')
      - ref('what_if_estimates')
      - ref('attributable_fractions')
      - ref('area_ranks')
      - ref('change_drivers')

  - name: file_exports
    label: CSV, Excel and Fingertips exports
    type: application
    description: >-
      What `prevalence export OUT` writes. The CSV files and the workbook follow whatever tables a release has. The
      Fingertips layout and the About sheet name columns of the tables listed here.
    owner: *owner
    depends_on:
      - ref('publish')
      - ref('prevalence_estimates')
      - ref('areas')
      - ref('conditions')
      - ref('build_info')
      - ref('prevalence_by_group')
      - ref('inequalities')
      - ref('register_gradients')
      - ref('what_if_estimates')
      - ref('attributable_fractions')
      - ref('area_ranks')
      - ref('change_drivers')
