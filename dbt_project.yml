name: prevalence
version: "0.1.0"
profile: prevalence
require-dbt-version: [">=1.11.0", "<1.12.0"]

test-paths: [tests/data]

flags:
  send_anonymous_usage_stats: false
  # Otherwise a build whose opening hook failed would go on, and publish.
  skip_nodes_if_on_run_start_fails: true
  warn_error_options:
    # dbt cannot know that `lean_table` enforces constraints.
    silence: [UnsupportedConstraintMaterialization]

seeds:
  prevalence:
    +post-hook: "{{ stamp_by_content() }}"

# They test the code and not the data, so `make test` runs them and a build does not.
unit_tests:
  prevalence:
    +enabled: "{{ var('unit_tests', false) | as_bool }}"

models:
  prevalence:
    # A folder of your own gets dbt's usual tables.
    +materialized: table
    inputs:
      +materialized: lean_table
      study:
        +post-hook: "{{ stamp_study_and_sources() }}"
        # The variables that choose a build. The output folder comes from profiles.yml.
        +meta:
          study: "{{ var('study', 'demo') }}"
          data: "{{ var('data', '') if var('data', '') is string else tojson(var('data', '')) }}"
          validate: "{{ var('validate', false) }}"
          database: "{{ target.path }}"
          is_never_kept: true
      previous_release:
        +meta: {is_never_kept: true}
    staging: &lean
      +materialized: lean_table
    geography: *lean
    population: *lean
    quality: *lean
    risk:
      +materialized: lean_table
      # What the selector `keep_fits` leaves as it is.
      sample: &fit
        +tags: fit
        +post-hook: "{{ stamp_fit() }}"
      selection: *fit
      fits: *fit
    estimates: *lean
    validation: *lean
    burden: *lean
    comparison: *lean
    checks: *lean
    marts:
      +materialized: lean_table
      +contract:
        enforced: true
      # Descriptions become comments in the working database, and `publish` carries them into the release.
      +persist_docs: {relation: true, columns: true}
      +docs: {node_color: seagreen}
    publish:
      +materialized: lean_table
      publish:
        +pre-hook: "{{ note_whether_every_test_ran() }}"
        +meta: {is_never_kept: true}
