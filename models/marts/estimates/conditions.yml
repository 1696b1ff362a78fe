models:
  - name: conditions
    description: One row for each condition.
    data_tests:
      - unique_key:
          name: conditions_grain
          arguments: {columns: [condition]}
    columns:
      - name: condition
        data_type: varchar
        constraints: [{type: not_null}]
        description: '{{ doc("condition") }}'
      - name: label
        data_type: varchar
        constraints: [{type: not_null}]
        description: A name to show to readers.
      - name: min_age
        data_type: integer
        constraints: [{type: not_null}]
        description: The youngest age that the model covers, or with no model the register.
      - name: max_age
        data_type: integer
        description: The oldest age that the model covers. Null if there is no limit.
      - name: sexes
        data_type: varchar
        constraints: [{type: not_null}]
        description: The sexes that the model covers.
      - name: qof_group
        data_type: varchar
        description: The register that it is compared with, if any.
      - name: qof_min_age
        data_type: integer
        description: The youngest age that the register counts.
      - name: source
        data_type: varchar
        constraints: [{type: not_null}]
        description: Where the coefficients come from.
      - name: respondents
        data_type: bigint
        description: The number of survey respondents in the fit.
      - name: imputed_copies
        data_type: integer
        description: The number of imputed copies that this build pooled. Null if it imputed nothing.
      - name: bootstrap_replicates
        data_type: bigint
        description: The number of bootstrap replicates that were kept.
      - name: degrees_of_freedom
        data_type: double
        description: The degrees of freedom of the areas' delta-method limits.
      - name: is_synthetic
        data_type: boolean
        constraints: [{type: not_null}]
        description: '{{ doc("is_synthetic") }}'
      - name: has_model
        data_type: boolean
        constraints: [{type: not_null}]
        description: False for a register with no model, which has rows only in `qof_history` and the tables of case finding.
