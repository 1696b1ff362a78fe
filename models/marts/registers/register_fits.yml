models:
  - name: register_fits
    description: One row for each condition in `case_finding`, with how far its usual registers can be trusted.
    data_tests:
      - unique_key:
          name: register_fits_grain
          arguments: {columns: [condition]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: areas_compared
        data_type: bigint
        constraints: [{type: not_null}]
        description: Base areas with a register and, if there is a model, an estimate.
      - name: areas_fitted
        data_type: bigint
        description: Those of them with a usual register. Null if there are too few to fit one.
      - name: held_out_level
        data_type: varchar
        description: The level of the area whose registers are left out when the usual ones in it are fitted.
      - name: allows_for
        data_type: varchar
        description: The factors and covariates that the usual register allows for.
      - name: held_out_tau
        data_type: double
        description: Kendall's tau-a between the registers and the usual ones, each as a share of its list. 1 is perfect.
      - name: spread
        data_type: double
        description: >-
          The standard deviation of register over usual between typical areas, beyond chance. A register must be short
          by about twice this to be low.
      - name: no_signal_reason
        data_type: varchar
        description: Why no area has a signal for this register. Null if they have.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
