{{ targets_of(ref('risk_cells')) }}
order by target_id
