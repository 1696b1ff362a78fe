{{ batches_for(ref('risk_cells')) }}
