{{ quadrature_nodes(ref('risk_cells')) }}
