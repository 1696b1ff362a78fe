name: prevalence
version: "0.1.0"
profile: prevalence
require-dbt-version: [">=1.11.0", "<1.12.0"]

test-paths: [tests/data]

flags:
  send_anonymous_usage_stats: false
  # Otherwise a build whose opening hook failed would go on, and publish.
  skip_nodes_if_on_run_start_fails: true

models:
  prevalence:
    +materialized: table
    inputs:
      study:
        # The variables that choose a build. The output folder comes from profiles.yml.
        +meta:
          study: "{{ var('study', 'demo') }}"
          data: "{{ var('data', '') if var('data', '') is string else tojson(var('data', '')) }}"
          validate: "{{ var('validate', false) }}"
          database: "{{ target.path }}"
    # What the selector `keep_fits` leaves as it is.
    sample: &fit
      +tags: fit
      +post-hook: "{{ stamp_fit() }}"
    risk: *fit
    choice: *fit
    marts:
      +contract:
        enforced: true
      # Descriptions become comments in the working database, and `publish` carries them into the release.
      +persist_docs: {relation: true, columns: true}
      +docs: {node_color: seagreen}
      cell_weights:
        # dbt would take this table function for a view.
        +persist_docs: {relation: false, columns: false}
    publish:
      publish:
        +pre-hook: "{{ note_whether_every_test_ran() }}"
