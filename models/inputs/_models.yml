models:
  - name: study
    description: One row, with the checked study and its settings as columns.
    config:
      # The variables that choose a build. They are here since dbt_project.yml cannot see the `vars` of a project that
      # has this one as a package. The output folder comes from profiles.yml.
      meta:
        study: "{{ var('study', 'demo') }}"
        data: "{{ var('data', '') if var('data', '') is string else tojson(var('data', '')) }}"
        validate: "{{ var('validate', false) }}"
        database: "{{ target.get('path') }}"
  - name: study_levels
    description: One row for each level of each modelled factor other than age and sex.
  - name: study_strata
    description: One row for each sex and age band.
  - name: study_conditions
    description: One row for each condition that has a model.
  - name: study_registers
    description: One row for each condition that has a register.
  - name: study_area_levels
    description: One row for each area level, from the smallest to the largest.
  - name: previous_release
    description: One row for each condition and area in the current release.
  - name: study_burdens
    description: One row for each condition that has a burden.
  - name: read_population
    description: The rows of `input_population`, and the gate's findings on them.
  - name: read_registrations
    description: The rows of `input_registrations`, and the gate's findings on them.
  - name: read_hierarchy
    description: The rows of `input_hierarchy`, and the gate's findings on them.
  - name: read_lookups
    description: The rows of `input_lookups`, and the gate's findings on them.
  - name: read_registers
    description: The rows of `input_registers`, and the gate's findings on them.
  - name: read_projections
    description: The rows of `input_projections`, and the gate's findings on them.
  - name: read_deaths
    description: The rows of `input_deaths`, and the gate's findings on them.
  - name: read_proxies
    description: The rows of `input_proxies`, and the gate's findings on them.
  - name: read_rates
    description: The rows of `input_rates`, and the gate's findings on them.
  - name: read_tables
    description: The rows of `input_amounts` and `input_scores`, and the gate's findings on them.
  - name: read_survey
    description: The rows of `input_survey`, and the gate's findings on them.
  - name: read_model_files
    description: The gate's findings on the model files.
  - name: study_covariates
    description: One row for each covariate.
  - name: read_boundaries
    description: One row for each area level and code with a shape, and the gate's findings on them.
  - name: study_variants
    description: One row for each what-if, each factor's attributable fraction and each group. What-ifs have one more, for today.
