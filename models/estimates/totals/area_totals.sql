{{ totals_of(ref('target_errors'), ref('applied_coefficients')) }}
