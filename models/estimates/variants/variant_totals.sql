{{ totals_of(ref('variant_errors'), ref('applied_coefficients'), by_group=true) }}
