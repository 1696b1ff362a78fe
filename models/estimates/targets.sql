{{ with_offsets(targets_of(ref('risk_cells')), ref('area_offsets')) }}
order by targets.target_id
