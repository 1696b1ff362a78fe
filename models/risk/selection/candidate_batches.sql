{{ batches_for(ref('candidate_cells')) }}
