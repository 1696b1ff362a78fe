{{ strata_of(ref('targets'), ref('risk_cells')) }}
