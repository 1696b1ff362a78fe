selectors:
  - name: keep_fits
    description: A whole build with every test, but on the fits of the last one. It stops if they no longer hold.
    definition:
      union:
        - fqn:*
        - exclude:
            - {method: tag, value: fit, indirect_selection: empty}
  - name: gate
    description: The inputs and their checks alone. It publishes nothing.
    definition: {method: fqn, value: input_quality, parents: true, indirect_selection: cautious}
