# dbt finds this file because it lies in the working directory.
prevalence:
  target: local
  outputs:
    local:
      type: duckdb
      # work/warehouse.duckdb in OUT, which is out/<study folder> unless the variable `out` names another.
      path: >-
        {%- set parts = (var('study', 'demo') | string).replace('\\', '/').split('/') | reject('in', ['', '.', '..', 'study.yml']) | list -%}
        {%- set out = var('out', 'out/' ~ (parts | last | default('study')).removesuffix('.yml')) -%}
        {{ [out, 'work', 'warehouse.duckdb'] | join('/') }}
      threads: "{{ [var('threads', 2) | int, 2] | min | as_number }}"
      config_options:
        memory_limit: "{{ var('memory_limit', '1GB') }}"
        threads: "{{ var('threads', '') }}"
        autoinstall_known_extensions: false
      plugins:
        - module: prevalence.build.plugin
