{{ targets_of(ref('risk_cells')) }}
