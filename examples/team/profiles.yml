team:
  target: local
  outputs:
    local:
      type: duckdb
      # Releases go to the folder that holds `work`.
      path: out/work/warehouse.duckdb
      threads: 2
      config_options: {memory_limit: 1GB, autoinstall_known_extensions: false}
      plugins:
        - module: prevalence.build.plugin
