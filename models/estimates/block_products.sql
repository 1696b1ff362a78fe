{{ block_products(ref('block_shares'), ref('risk_cells'), ref('quadrature_nodes')) }}
