{{ batches_for(ref('validation_cells')) }}
