packages:
  # The dbt project inside the installed Python package, so that the two are always of one version.
  - local: "{{ env_var('PREVALENCE_PROJECT') }}"
