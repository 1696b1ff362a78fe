name: prevalence
version: "0.1.0"
profile: prevalence
require-dbt-version: [">=1.11.0", "<1.12.0"]

test-paths: [tests/data]

flags:
  send_anonymous_usage_stats: false
  # Otherwise a build whose opening hook failed would go on, and publish.
  skip_nodes_if_on_run_start_fails: true

seeds:
  prevalence:
    +post-hook: "{{ stamp_by_content() }}"

# They test the code and not the data, so `make test` runs them and a build does not.
unit_tests:
  prevalence:
    +enabled: "{{ var('unit_tests', false) | as_bool }}"

models:
  prevalence:
    +materialized: table
    inputs:
      # These models rest on nothing but their parents, so a refresh may keep them. Your own are always built.
      +meta: &keepable {can_be_kept: true}
      study:
        # Within a transaction, dbt would not see the table that a Python model then writes.
        +pre-hook: {sql: "{{ refuse_unfit_project() }}", transaction: false}
        +post-hook: "{{ stamp_study_and_sources() }}"
        +meta: {can_be_kept: false}
      previous_release:
        +meta: {can_be_kept: false}
    staging: {+meta: *keepable}
    geography: {+meta: *keepable}
    population: {+meta: *keepable}
    quality: {+meta: *keepable}
    risk:
      +meta: *keepable
      # What the selector `keep_fits` leaves as it is.
      sample: &fit
        +tags: fit
        +post-hook: "{{ stamp_fit() }}"
      selection: *fit
      fits: *fit
    estimates: {+meta: *keepable}
    validation: {+meta: *keepable}
    comparison:
      +meta: *keepable
      base_changes:
        +meta: {can_be_kept: false}
    limits: {+meta: *keepable}
    burden: {+meta: *keepable}
    checks: {+meta: *keepable}
    marts:
      +meta: *keepable
      +contract:
        enforced: true
      # Descriptions become comments in the working database, and `publish` carries them into the release.
      +persist_docs: {relation: true, columns: true}
      +docs: {node_color: seagreen}
    publish:
      chart_library: {+meta: *keepable}
      model_files: {+meta: *keepable}
      publish:
        +pre-hook: "{{ note_whether_every_test_ran() }}"
