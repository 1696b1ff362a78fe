{{ block_shares_of(ref('targets'), ref('risk_cells')) }}
