floor:
  target: local
  outputs:
    local:
      type: duckdb
      path: "{{ var('out') }}/floor.duckdb"
