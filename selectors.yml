# With each of these, a model is built again only if what it rests on has changed: see macros/build/stamps.sql.
selectors:
  - name: refresh
    description: Every model and every test. It publishes what a whole build would.
    definition: fqn:*
  - name: keep_fits
    description: A refresh on the fits of the last build. It stops if they no longer hold.
    definition:
      union:
        - fqn:*
        - exclude:
            - {method: tag, value: fit, indirect_selection: empty}
  - name: gate
    description: The inputs and their checks alone. It publishes nothing.
    definition: {method: fqn, value: input_quality, parents: true, indirect_selection: cautious}
